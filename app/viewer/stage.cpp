#include "app/viewer/stage.hpp"

#include "app/reports/verify/finding_text.hpp"
#include "render/viewpoint.hpp"

namespace millfield::viewer {
namespace {

/// The moves of the same tool about the one that it is on, as far as `reach` each way.
MoveRange moves_near(const Toolpath& path, const ToolSpan& span, std::size_t move, double reach) {
    MoveRange near{move, move + 1};
    for (double way = 0; near.first > span.first && way < reach;)
        way += path.length_of(--near.first);
    for (double way = 0; near.last < span.last && way < reach;) way += path.length_of(near.last++);
    return near;
}

Moment moment_after(const Stage* before, const Timeline& timeline) {
    if (before == nullptr || before->player.wanted() == before->document()->timeline.end())
        return timeline.end();
    return {before->player.wanted().moves};
}

ImagePoint middle_of(const Camera& camera) {
    return ImagePoint(camera.size().width, camera.size().height) / 2;
}

}  // namespace

Stage::Stage(std::shared_ptr<const Document> document, Size size, const Stage* before,
             const Wake& wake)
    : player(document, moment_after(before, document->timeline), wake),
      plotter(document, wake),
      inspector(document, player.checkpoints(), before != nullptr ? &before->inspector : nullptr,
                wake),
      document_(std::move(document)),
      camera_({}, size, player.part()),
      pivot_(player.part().bounds().center()) {
    if (before != nullptr) {
        player.set_speed(before->player.speed());
        look = before->look;
        camera_ = before->camera_;
        fitted_ = before->fitted_;
        if (before->shows_engagement()) toggle_engagement();
    }
    if (fitted_) fit();
}

bool Stage::update(double seconds) {
    bool changed = player.update(seconds);
    changed |= plotter.update();
    changed |= inspector.update();
    return aim_at_finding() || changed;
}

Scene Stage::scene() const {
    Scene scene{player.part(), player.underway()};
    if (look.fixtures) scene.fixtures = document_->fixtures;
    const bool collides = finding() != nullptr && !is_deviation(*finding());
    if (look.tool && (collides || player.shown() != document_->timeline.end()))
        scene.tool = document_->tool_at(player.shown());
    if (look.slice.on) {
        const double sign = look.slice.flipped ? -1 : 1;
        scene.section = {sign * Vec3::Unit(look.slice.axis), sign * look.slice.at};
    }
    scene.colouring = look.colouring;
    if (look.colouring == Colouring::deviation) scene.design = inspector.design();
    scene.marked = player.part().sweeps().of_moves(selected_.first, selected_.last);
    return scene;
}

MoveRange Stage::path_in_view() const {
    const Timeline& timeline = document_->timeline;
    const std::size_t begun = player.shown().begun();
    const std::size_t all = timeline.end().moves;
    if (look.path == PathScope::all) return {0, all};
    if (look.path == PathScope::none || all == 0) return {};
    const std::size_t move = std::max<std::size_t>(begun, 1) - 1;
    const ToolSpan& span = timeline.tool_span_of(move);
    if (look.path == PathScope::this_tool) return {span.first, span.last};
    if (player.shown() == timeline.end()) return {};
    return moves_near(document_->work.path, span, move, player.part().bounds().sizes().norm() / 2);
}

Take Stage::take() const {
    return {scene(),
            camera_,
            {{document_, &document_->work.path}, path_in_view(), look.rapids, selected_},
            player.is_playing(),
            player.readout()};
}

void Stage::resize(Size size) {
    if (size == camera_.size()) return;
    camera_.resize(size);
    if (fitted_) fit();
}

void Stage::fit() {
    std::vector<Box> others;
    for (const Workpiece& fixture : *document_->fixtures) {
        if (look.fixtures) others.push_back(fixture.bounds());
    }
    camera_ = Camera(camera_.view(), camera_.size(), document_->work.blank, others);
    // Room for what is laid over the picture's corners.
    camera_.zoom(0.92, middle_of(camera_));
    fitted_ = true;
}

Vec3 Stage::middle() const {
    const std::optional<Pick> seen = pick_at(middle_of(camera_));
    if (seen) return seen->point;
    const Ray ray = camera_.ray_through(middle_of(camera_));
    return ray.at(ray.direction.dot(player.part().bounds().center() - ray.origin));
}

void Stage::look_from(View view) {
    camera_.turn_to(view, middle());
    if (fitted_) fit();
}

void Stage::focus_on(const Vec3& point, double width) {
    camera_.focus_on(point, width);
    fitted_ = false;
}

void Stage::grab(const ImagePoint& spot) {
    const std::optional<Pick> seen = pick_at(spot);
    pivot_ = seen ? seen->point : fitted_ ? Vec3(player.part().bounds().center()) : middle();
}

void Stage::orbit(double azimuth_deg, double elevation_deg) {
    const View from = camera_.view();
    camera_.turn_to({std::remainder(from.azimuth_deg + azimuth_deg, 360),
                     std::clamp(from.elevation_deg + elevation_deg, -90.0, 90.0)},
                    pivot_);
    fitted_ = false;
}

void Stage::pan(const ImagePoint& by) {
    camera_.pan(by);
    fitted_ = false;
}

void Stage::zoom(double factor, const ImagePoint& about) {
    // Much farther out, the part is a dot that cannot be found again.
    const double widest = 0.1 * player.part().bounds().sizes().norm();
    camera_.zoom(std::max(factor, std::min(camera_.mm_per_pixel() / widest, 1.0)), about);
    fitted_ = false;
}

void Stage::slice_along(int axis) {
    const Vec3 through = picked_ ? picked_->point : Vec3(player.part().bounds().center());
    look.slice = {true, axis, through[axis], camera_.direction()[axis] > 0};
}

void Stage::toggle_slice() {
    if (std::exchange(look.slice.on, false)) return;
    const Vec3 along = camera_.direction().cwiseAbs();
    slice_along(along.z() > 0.95 ? 2 : along.x() > along.y() ? 0 : 1);
}

void Stage::toggle_engagement() {
    player.feel(!shows_engagement());
    shows_engagement() ? plotter.start() : plotter.stop();
}

std::optional<Pick> Stage::pick_at(const ImagePoint& spot) const {
    return pick_along(camera_.ray_through(spot), scene(), *document_, player.shown());
}

void Stage::click(const ImagePoint& spot) {
    const std::optional<Pick> seen = pick_at(spot);
    if (ruler.on) {
        if (!seen) return;
        if (ruler.is_whole()) ruler.ends.clear();
        ruler.ends.push_back(*seen);
        if (ruler.is_whole()) ruler.along = {0, ruler.way().head<2>().norm()};
        return;
    }
    clear_selection();
    picked_ = seen;
    if (!seen) return;
    selected_line_ = seen->cut_by;
    if (seen->move) selected_ = {*seen->move, *seen->move + 1};
}

void Stage::go_to(const Location& line) {
    const MoveRange moves = document_->moves_of(line, player.wanted());
    clear_selection();
    selected_line_ = line;
    selected_ = moves;
    if (moves.is_empty()) return;
    player.pause();
    player.seek({moves.last});
    const Vec3& end = document_->work.path.moves[moves.last - 1].end;
    if (!fitted_ && camera_.rect_of(Box(end)).is_empty())
        focus_on(end, camera_.mm_per_pixel() * camera_.size().width);
}

void Stage::show_finding(std::size_t index) {
    clear_selection();
    chosen_ = {inspector.review(), index};
    const Finding* shown = finding();
    if (shown == nullptr) return;
    selected_line_ = location_of(*shown, document_->work.programs);
    if (shown->move) selected_ = {*shown->move, *shown->move + 1};
    if (is_deviation(*shown)) {
        look.colouring = Colouring::deviation;
    } else {
        look.tool = true;
        look.fixtures = look.fixtures || shown->kind == FindingKind::fixture;
        // Half-way through the job, all that is still to be cut would show as excess.
        if (look.colouring == Colouring::deviation) look.colouring = Colouring::metal;
    }
    look.slice.on = false;
    player.pause();
    player.seek(moment_to_show(*shown, document_->work));
    aim_at_finding();
}

bool Stage::aim_at_finding() {
    const Finding* shown = finding();
    if (shown == nullptr || chosen_.aimed_at) return false;
    const Moment moment = moment_to_show(*shown, document_->work);
    chosen_.aimed_at = player.wanted() != moment || player.shown() == moment;
    if (player.shown() != moment) return false;
    const double width = width_to_show(*shown, document_->work);
    camera_.turn_to(best_viewpoint(scene(), shown->point, width, camera_.view()), shown->point);
    const Size size = camera_.size();
    focus_on(shown->point, width * std::max(0.75 * size.width / size.height, 1.0));
    return true;
}

void Stage::step_finding(int direction) {
    const std::size_t count = inspector.review() ? inspector.review()->findings().size() : 0;
    if (count == 0) return;
    const std::size_t from = finding_index().value_or(direction > 0 ? count - 1 : 0);
    show_finding((from + (direction > 0 ? 1 : count - 1)) % count);
}

std::optional<std::size_t> Stage::finding_index() const {
    if (!chosen_.review || chosen_.review != inspector.review()) return std::nullopt;
    return chosen_.index;
}

const Finding* Stage::finding() const {
    return finding_index() ? &chosen_.review->findings().at(chosen_.index) : nullptr;
}

void Stage::next_colouring() {
    const Colouring last = inspector.design() ? Colouring::deviation : Colouring::move;
    look.colouring = look.colouring >= last
                         ? Colouring::metal
                         : static_cast<Colouring>(static_cast<int>(look.colouring) + 1);
}

void Stage::clear_selection() {
    chosen_ = {};
    picked_.reset();
    selected_line_ = {};
    selected_ = {};
}

Location Stage::current_line() const {
    const std::size_t begun = player.wanted().begun();
    return begun == 0 ? Location{} : document_->work.path.location_of(begun - 1);
}

const HeightProfile* Stage::profile() {
    if (!ruler.is_whole() || ruler.way().head<2>().norm() < 1e-6) return nullptr;
    const Scene now{player.part(), player.underway()};
    const auto key_of = [](const Ruler& one) {
        return std::tie(one.ends[0].point, one.ends[1].point, one.along.from, one.along.to,
                        one.levelled);
    };
    if (!measured_ || !measured_->scene.is_same_as(now) ||
        key_of(measured_->ruler) != key_of(ruler)) {
        measured_ = Measured{
            now, ruler,
            profile_of(now, ruler.ends[0].point, ruler.ends[1].point, ruler.along, ruler.levelled)};
    }
    return &measured_->profile;
}

}  // namespace millfield::viewer
