#pragma once

// The command line as plain data, and the files that are made from it.

#include <string>
#include <vector>

namespace millfield::packaging {

struct Switch {
    /// With their dashes, and the short ones first.
    std::vector<std::string> names;
    /// What stands for its value. Empty if it takes none.
    std::string value;
    std::string help;
    std::vector<std::string> choices;
    bool repeats = false;

    [[nodiscard]] bool takes_file() const { return value == "FILE" || value == "SOLID"; }
    bool operator==(const Switch&) const = default;
};

struct Verb {
    std::string name;
    std::string help;
    bool needs_job = true;
    std::vector<Switch> switches;
};

struct Usage {
    std::string about;
    std::string job_help;
    /// Those that come before a verb.
    std::vector<Switch> switches;
    std::vector<Verb> verbs;
    std::vector<std::string> examples;
};

[[nodiscard]] Usage usage_of_millfield();

[[nodiscard]] std::string man_page(const Usage& usage);
[[nodiscard]] std::string bash_completion(const Usage& usage);
[[nodiscard]] std::string fish_completion(const Usage& usage);
[[nodiscard]] std::string zsh_completion(const Usage& usage);

}  // namespace millfield::packaging
