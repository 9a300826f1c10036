#include "app/window/desk.hpp"

#include <fmt/format.h>

#include "app/charts/ticks.hpp"
#include "app/reports/verify/finding_text.hpp"
#include "app/reports/wording.hpp"
#include "app/window/widgets.hpp"
#include "core/support/text.hpp"

namespace millfield::window {
namespace {

namespace fs = std::filesystem;

/// Most job files have one name, and then their folder's says more.
fs::path stem_for(const fs::path& job) {
    std::error_code unknown;
    if (job.stem() != "job") return job.stem();
    return fs::absolute(job, unknown).lexically_normal().parent_path().filename();
}

}  // namespace

void Desk::ask_to_open() {
    files.ask({.title = "Open a program, a job or a workpiece",
               .folder = fs::path(session.file()).parent_path(),
               .chosen = [this](const fs::path& file) { open(file); }});
}

void Desk::open(const std::string& file) {
    after_discarding = [this, file] {
        findings.reset();
        session.open({.job = file});
    };
    if (!session.is_edited()) std::exchange(after_discarding, nullptr)();
}

void Desk::quit() {
    after_discarding = [this] { done = true; };
    if (!session.is_edited()) std::exchange(after_discarding, nullptr)();
}

void Desk::edit_setup() {
    const std::optional<Job>& job = session.opening().setup;
    if (job) setup.open(*job);
}

void Desk::save_job(bool anew) {
    if (!session.opening().setup) return;
    const fs::path now = session.file();
    if (!anew && upper(session.file()).ends_with(".TOML")) return session.save_job(now);
    files.ask({.title = "Save the job",
               .folder = now.parent_path(),
               .name = now.stem().string() + ".toml",
               .chosen = [this](const fs::path& file) { session.save_job(file); }});
}

void Desk::ask_to_export(Export kind) {
    static constexpr std::array<std::pair<const char*, const char*>, 4> forms = {
        {{"Export the picture", ".png"},
         {"Export an STL mesh", ".stl"},
         {"Export a 3MF mesh", ".3mf"},
         {"Export the workpiece", ".mfw"}}};
    if (session.stage() == nullptr) return;
    const auto [title, extension] = forms[static_cast<std::size_t>(kind)];
    const fs::path now = session.file();
    files.ask(
        {.title = title,
         .folder = now.parent_path(),
         .name = stem_for(now).string() + extension,
         .has_tolerance = is_mesh(kind),
         .chosen = [this](const fs::path& file) { session.export_to(file, files.tolerance()); }});
}

void Desk::ask_for_design() {
    if (session.stage() == nullptr) return;
    files.ask({.title = "Choose the design, as STL or 3MF",
               .folder = fs::path(session.file()).parent_path(),
               .chosen = [this](const fs::path& file) {
                   Stage* stage = session.stage();
                   if (stage == nullptr) return;
                   Inspection rules = stage->inspector.job().inspection;
                   rules.part = {"mesh", file, Units::mm, Location()};
                   session.inspect(rules);
                   stage->look.colouring = Colouring::deviation;
                   findings = true;
               }});
}

bool Desk::shows_findings() {
    const Stage* stage = session.stage();
    if (stage == nullptr) return false;
    const std::shared_ptr<const viewer::Review>& review = stage->inspector.review();
    if (!findings && (stage->inspector.fault() || (review && !review->findings().empty())))
        findings = true;
    return findings.value_or(false);
}

void Desk::copy() {
    const Stage* stage = session.stage();
    if (stage == nullptr) return;
    std::string words;
    if (stage->ruler.is_whole()) {
        words = fmt::format("{:.6f}", stage->ruler.way().norm());
    } else if (const std::optional<viewer::Pick>& pick = stage->picked()) {
        words = fmt::format("X{} Y{} Z{}", fixed_text(pick->point.x(), 6),
                            fixed_text(pick->point.y(), 6), fixed_text(pick->point.z(), 6));
        if (pick->cut_by.line > 0)
            words += fmt::format(" {}:{}", name_of_file(pick->cut_by.file), pick->cut_by.line);
    } else if (const Finding* finding = stage->finding()) {
        words = sentence_of({*finding});
        if (finding->line > 0)
            words +=
                fmt::format(" {}:{}", name_of_file(stage->selected_line().file), finding->line);
    }
    if (words.empty()) return;
    ImGui::SetClipboardText(words.c_str());
    session.notice = {Location(), "note", "Copied " + words};
}

}  // namespace millfield::window
