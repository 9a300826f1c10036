#pragma once

#include "app/viewer/measurement.hpp"
#include "app/viewer/player.hpp"
#include "app/viewer/plotter.hpp"
#include "app/viewer/renderer.hpp"
#include "app/viewer/verifier.hpp"

namespace millfield::viewer {

enum class PathScope : std::uint8_t { none, near_tool, this_tool, all };

/// A plane square to an axis, which hides what lies above it, or below if flipped.
struct SectionSettings {
    bool on = false;
    int axis = 1;
    double at = 0;
    bool flipped = true;
};

/// How the user wants things shown. The widgets write straight into it.
struct DisplaySettings {
    Colouring colouring = Colouring::metal;
    bool tool = true;
    bool fixtures = true;
    PathScope path = PathScope::near_tool;
    bool rapids = true;
    SectionSettings section;
};

/// Two points of the surface, and what lies between them.
struct Ruler {
    bool on = false;
    std::vector<Pick> ends{};
    /// The stretch of the way in plan that the profile shows.
    Span along{};
    bool levelled = false;

    [[nodiscard]] bool is_complete() const { return ends.size() == 2; }
    [[nodiscard]] Vec3 way() const { return ends[1].point - ends[0].point; }
};

/// One document in view: its time, the camera, and what the user has pointed at.
class JobView {
public:
    /// Takes the view and the moment from `before`, if that shows an older version of the job.
    JobView(std::shared_ptr<const Document> document, Size size, const JobView* before,
            const WakeCallback& wake);

    /// Lets `seconds` pass and takes in finished work. Returns whether anything has changed.
    bool update(double seconds);
    [[nodiscard]] RenderRequest request() const;

    // The camera. Spots are in its pixels.
    void resize(Size size);
    void fit();
    void look_from(View view);
    void focus_on(const Vec3& point, double width);
    /// Orbits from now on turn about the surface that is there, or else about the middle.
    void set_pivot_at(const ImagePoint& spot);
    void orbit(double azimuth_deg, double elevation_deg);
    void pan(const ImagePoint& by);
    void zoom(double factor, const ImagePoint& about);

    /// Turns the section on, through the picked point or else the middle, and facing the viewer.
    void section_along(int axis);
    /// Along the level axis that the viewer looks most along, or Z from above.
    void toggle_section();

    /// The patch on the cutter, the readout of each moment, and the curves.
    void toggle_engagement();
    [[nodiscard]] bool shows_engagement() const { return player.is_readout_enabled(); }

    /// Picks the surface there and selects its line, or gives the ruler an end.
    void click(const ImagePoint& spot);
    /// Selects the line, goes to the end of its moves, and brings them into view.
    void go_to(const Location& line);
    /// Goes to the moment of one of the review's findings, and selects its line. The camera
    /// follows once that moment has been cut, since the side to look from depends on it.
    void show_finding(std::size_t index);
    /// Forwards or backwards through the list, and round its ends.
    void step_finding(int direction);
    void clear_selection();
    /// Through them all, and deviation only if there is a design.
    void next_colouring();

    /// Null until the ruler has two ends that are apart in plan.
    [[nodiscard]] const HeightProfile* profile();

    [[nodiscard]] const std::shared_ptr<const Document>& document() const { return document_; }
    [[nodiscard]] const Camera& camera() const { return camera_; }
    [[nodiscard]] const std::optional<Pick>& picked() const { return picked_; }
    /// Of the finding that is shown, in the inspector's review.
    [[nodiscard]] std::optional<std::size_t> finding_index() const;
    /// Null if none is shown.
    [[nodiscard]] const Finding* finding() const;
    /// Line 0 if there is none.
    [[nodiscard]] const Location& selected_line() const { return selected_line_; }
    /// The line that the tool is on, or line 0 before the first.
    [[nodiscard]] Location current_line() const;

    Player player;
    Plotter plotter;
    Verifier verifier;
    DisplaySettings display;
    Ruler ruler;

private:
    struct CachedProfile {
        Scene scene;
        Ruler ruler;
        HeightProfile profile;
    };

    struct SelectedFinding {
        /// The index means nothing in a later one.
        std::shared_ptr<const VerifyResults> results;
        std::size_t index = 0;
        bool camera_aimed = false;
    };

    /// Returns whether the camera has moved.
    bool aim_at_finding();
    [[nodiscard]] Scene scene() const;
    [[nodiscard]] MoveRange path_in_view() const;
    [[nodiscard]] std::optional<Pick> pick_at(const ImagePoint& spot) const;
    [[nodiscard]] Vec3 middle() const;

    std::shared_ptr<const Document> document_;
    Camera camera_;
    /// The user has not moved the camera, so it goes on fitting the part to the window.
    bool fitted_ = true;
    Vec3 pivot_;
    std::optional<Pick> picked_;
    Location selected_line_;
    MoveRange selected_moves_;
    SelectedFinding selected_finding_;
    std::optional<CachedProfile> cached_profile_;
};

}  // namespace millfield::viewer
