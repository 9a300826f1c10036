#include "app/window/panel_context.hpp"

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

void PanelContext::ask_to_open() {
    files.ask({.title = "Open a program, a job or a workpiece",
               .folder = fs::path(session.file()).parent_path(),
               .chosen = [this](const fs::path& file) { open(file); }});
}

void PanelContext::open(const std::string& file) {
    after_discarding = [this, file] {
        findings.reset();
        session.open({.job = file});
    };
    if (!session.is_edited()) std::exchange(after_discarding, nullptr)();
}

void PanelContext::quit() {
    after_discarding = [this] { done = true; };
    if (!session.is_edited()) std::exchange(after_discarding, nullptr)();
}

void PanelContext::edit_setup() {
    const std::optional<Job>& job = session.loaded().setup;
    if (job) setup.open(*job);
}

void PanelContext::save_job(bool ask_for_name) {
    if (!session.loaded().setup) return;
    const fs::path now = session.file();
    if (!ask_for_name && upper(session.file()).ends_with(".TOML")) return session.save_job(now);
    files.ask({.title = "Save the job",
               .folder = now.parent_path(),
               .name = now.stem().string() + ".toml",
               .chosen = [this](const fs::path& file) { session.save_job(file); }});
}

void PanelContext::ask_to_export(Export kind) {
    static constexpr std::array<std::pair<const char*, const char*>, 4> forms = {
        {{"Export the picture", ".png"},
         {"Export an STL mesh", ".stl"},
         {"Export a 3MF mesh", ".3mf"},
         {"Export the workpiece", ".mfw"}}};
    if (session.job_view() == nullptr) return;
    const auto [title, extension] = forms[static_cast<std::size_t>(kind)];
    const fs::path now = session.file();
    files.ask(
        {.title = title,
         .folder = now.parent_path(),
         .name = stem_for(now).string() + extension,
         .has_tolerance = is_mesh(kind),
         .chosen = [this](const fs::path& file) { session.export_to(file, files.tolerance()); }});
}

void PanelContext::ask_for_design() {
    if (session.job_view() == nullptr) return;
    files.ask({.title = "Choose the design, as STL or 3MF",
               .folder = fs::path(session.file()).parent_path(),
               .chosen = [this](const fs::path& file) {
                   JobView* job_view = session.job_view();
                   if (job_view == nullptr) return;
                   Inspection rules = job_view->verifier.job().inspection;
                   rules.part = {"mesh", file, Units::mm, Location()};
                   session.inspect(rules);
                   job_view->display.colouring = Colouring::deviation;
                   findings = true;
               }});
}

bool PanelContext::shows_findings() {
    const JobView* job_view = session.job_view();
    if (job_view == nullptr) return false;
    const std::shared_ptr<const viewer::VerifyResults>& results = job_view->verifier.results();
    if (!findings && (job_view->verifier.fault() || (results && !results->findings().empty())))
        findings = true;
    return findings.value_or(false);
}

void PanelContext::copy() {
    const JobView* job_view = session.job_view();
    if (job_view == nullptr) return;
    std::string words;
    if (job_view->ruler.is_complete()) {
        words = fmt::format("{:.6f}", job_view->ruler.way().norm());
    } else if (const std::optional<viewer::Pick>& pick = job_view->picked()) {
        words = fmt::format("X{} Y{} Z{}", fixed_text(pick->point.x(), 6),
                            fixed_text(pick->point.y(), 6), fixed_text(pick->point.z(), 6));
        if (pick->cut_by.line > 0)
            words += fmt::format(" {}:{}", name_of_file(pick->cut_by.file), pick->cut_by.line);
    } else if (const Finding* finding = job_view->finding()) {
        words = sentence_of({*finding});
        if (finding->line > 0)
            words +=
                fmt::format(" {}:{}", name_of_file(job_view->selected_line().file), finding->line);
    }
    if (words.empty()) return;
    ImGui::SetClipboardText(words.c_str());
    session.notice = {Location(), "note", "Copied " + words};
}

}  // namespace millfield::window
