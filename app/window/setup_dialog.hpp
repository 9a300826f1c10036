#pragma once

#include "app/viewer/setup_draft.hpp"

namespace millfield::window {

/// Where the stock and the tools are edited.
class SetupDialog {
public:
    void open(const Job& setup) { draft_.emplace(setup); }
    void close() { draft_.reset(); }
    /// Returns the new stock and tools once the user applies them.
    [[nodiscard]] std::optional<Job> draw();

    [[nodiscard]] bool is_open() const { return draft_.has_value(); }

private:
    std::optional<viewer::SetupDraft> draft_;
};

}  // namespace millfield::window
