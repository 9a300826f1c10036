#pragma once

// A job as the tables, keys and values of its file, before they are laid out.

#include <filesystem>
#include <string>
#include <vector>

#include "core/model/job.hpp"

namespace millfield {

struct JobEntry {
    std::string key;
    /// As TOML, on one line.
    std::string value;

    bool operator==(const JobEntry&) const = default;
};

struct JobSection {
    /// Empty for the keys that come before any table.
    std::string name;
    std::vector<JobEntry> entries;

    [[nodiscard]] bool is_repeated() const { return name == "tool" || name == "fixture"; }
    /// Null if it is absent.
    [[nodiscard]] const JobEntry* find(std::string_view key) const;
    /// Its header and a line for each entry.
    [[nodiscard]] std::string as_lines() const;
    [[nodiscard]] std::string as_inline_table() const;

    bool operator==(const JobSection&) const = default;
};

/// The nameless section comes first. What has its default is left out, so jobs that mean the same
/// have equal sections. Throws InputError for a job that no file can describe.
[[nodiscard]] std::vector<JobSection> sections_of(const Job& job,
                                                  const std::filesystem::path& saved_at);

}  // namespace millfield
