#pragma once

// The command line as plain data, and the files that are made from it.

#include <string>
#include <vector>

namespace millfield::packaging {

struct OptionHelp {
    /// With their dashes, and the short ones first.
    std::vector<std::string> names;
    /// What stands for its value. Empty if it takes none.
    std::string value;
    std::string help;
    std::vector<std::string> choices;
    bool repeats = false;

    [[nodiscard]] bool takes_file() const { return value == "FILE" || value == "SOLID"; }
    bool operator==(const OptionHelp&) const = default;
};

struct CommandHelp {
    std::string name;
    std::string help;
    bool needs_job = true;
    std::vector<OptionHelp> options;
};

struct Usage {
    std::string about;
    std::string job_help;
    /// Those that come before a verb.
    std::vector<OptionHelp> options;
    std::vector<CommandHelp> verbs;
    std::vector<std::string> examples;
};

[[nodiscard]] Usage usage_of_millfield();

[[nodiscard]] std::string man_page(const Usage& usage);
[[nodiscard]] std::string bash_completion(const Usage& usage);
[[nodiscard]] std::string fish_completion(const Usage& usage);
[[nodiscard]] std::string zsh_completion(const Usage& usage);

}  // namespace millfield::packaging
