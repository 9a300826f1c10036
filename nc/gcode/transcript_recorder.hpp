#pragma once

// Records the Transcript of a G-code program while it runs. A line with a G code that
// transcript_recorder.cpp does not list may get a new feed, but is never split. Its axis words are
// taken for a position unless `claims_axis_words` there says otherwise.

#include <cstdint>
#include <span>
#include <vector>

#include "nc/control/transcript.hpp"
#include "nc/gcode/feed_writer.hpp"
#include "nc/gcode/interpreter.hpp"

namespace millfield::gcode {

class TranscriptRecorder {
public:
    explicit TranscriptRecorder(const SourceText& source);

    /// Records a line of the program's own file, which has just run between these two states.
    void record(std::uint32_t line, bool is_in_call, const ModalState& before,
                const ModalState& after);
    /// Hands over the transcript. `implied_point` is that of the job.
    [[nodiscard]] Transcript finish(bool implied_point) &&;

private:
    void record_words(std::span<const PlacedWord> words, const ModalState& before,
                      const ModalState& after, LineEffect& effect);
    void record_m_code(double code, LineEffect& effect);
    void record_g_code(double code, const ModalState& after, LineEffect& effect);
    [[nodiscard]] bool can_split(std::span<const PlacedWord> words, const ModalState& before,
                                 const ModalState& after) const;

    SourceText source_;
    /// These two are by line number.
    std::vector<LineEffect> effects_;
    std::vector<LineMotion> motions_;
    /// The axes that the program has given outright since it last changed an offset or a tool. A
    /// real machine may stand elsewhere on the others, so no new point may be computed from them.
    AxisSet trusted_axes_ = 0;
    /// It is true from G41 or G42 until the move in the plane that follows G40.
    bool is_off_contour_ = false;
    /// G61 for exact stop, G62, G63 for tapping, or G64.
    GCode path_mode_ = 64_g;
};

}  // namespace millfield::gcode
