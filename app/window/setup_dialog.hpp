#pragma once

// The dialog in which the user edits a job's stock and tools.

#include "app/viewer/setup_draft.hpp"

namespace millfield::window {

/// Edits a SetupDraft, so that the job changes only when the user applies it.
class SetupDialog {
public:
    void open(const Job& setup) { draft_.emplace(setup); }
    void close() { draft_.reset(); }
    /// Draws the dialog if it is open. Returns the new stock and tools in the frame in which the
    /// user applies them.
    [[nodiscard]] std::optional<Job> draw();

    [[nodiscard]] bool is_open() const { return draft_.has_value(); }

private:
    std::optional<viewer::SetupDraft> draft_;
};

}  // namespace millfield::window
