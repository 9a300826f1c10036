#include "core/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace millfield {
namespace {

/// More than a screenful of different warnings helps nobody.
constexpr std::size_t most_listed = 50;

}  // namespace

std::string compiler_style(const Location& where, const std::string& severity,
                           const std::string& message) {
    const std::string file = where.file.empty() ? "millfield" : where.file;
    if (where.line == 0) return fmt::format("{}: {}: {}", file, severity, message);
    return fmt::format("{}:{}: {}: {}", file, where.line, severity, message);
}

InputError::InputError(const Location& where, const std::string& message)
    : std::runtime_error(compiler_style(where, "error", message)) {}

void Warnings::warn(const Location& where, const std::string& message) {
    add(where, "warning", message);
}

void Warnings::note(const Location& where, const std::string& message) {
    add(where, "note", message);
}

void Warnings::add(const Location& where, const char* severity, const std::string& message) {
    const auto same = std::ranges::find_if(entries_, [&](const Entry& entry) {
        return entry.message == message && entry.first.file == where.file;
    });
    if (same != entries_.end()) {
        ++same->count;
    } else if (entries_.size() < most_listed) {
        entries_.push_back({where, severity, message});
    } else {
        ++unlisted_;
    }
}

std::vector<std::string> Warnings::lines() const {
    std::vector<std::string> lines;
    for (const Entry& entry : entries_) {
        lines.push_back(compiler_style(entry.first, entry.severity, entry.message));
        if (entry.count > 1) lines.back() += fmt::format(" ({} times)", entry.count);
    }
    if (unlisted_ > 0) {
        lines.push_back(compiler_style({}, "warning", fmt::format("{} more warnings", unlisted_)));
    }
    return lines;
}

}  // namespace millfield
