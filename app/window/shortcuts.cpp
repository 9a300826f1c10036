#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

constexpr double orbit_step_deg = 15;
constexpr float zoom_step = 1.125F;

template <class Choice>
void cycle(Choice& choice, Choice last) {
    choice = choice == last ? Choice{} : static_cast<Choice>(static_cast<int>(choice) + 1);
}

void handle_control_shortcut(char character, PanelContext& context) {
    switch (character) {
        case 'o': return context.ask_to_open();
        case 'd': return context.ask_for_design();
        case 's': return context.save_job(false);
        case 'e': return context.ask_to_export(Export::picture);
        case 'c': return context.copy();
        case 'q': return context.quit();
        case 'g': context.listing = context.asks_for_line = true; return;
        case '+':
        case '=': context.zoom = std::min(context.zoom * zoom_step, 2.5F); return;
        case '-': context.zoom = std::max(context.zoom / zoom_step, 0.7F); return;
        case '0': context.zoom = 1; return;
        default: return;
    }
}

void handle_character(char character, JobView& job_view) {
    const std::vector<std::string_view> views = view_names();
    if (character >= '1' && character < '1' + static_cast<int>(views.size()))
        return job_view.look_from(view_named(views[character - '1']).value_or(View{}));
    switch (character) {
        case ' ': return job_view.player.toggle();
        case '+':
        case '=': return job_view.player.step_speed(1);
        case '-': return job_view.player.step_speed(-1);
        case 'f': return job_view.fit();
        case 'c': return job_view.next_colouring();
        case 'n': return job_view.step_finding(1);
        case 'b': return job_view.step_finding(-1);
        case 'p': return cycle(job_view.display.path, viewer::PathScope::all);
        case 's': return job_view.toggle_section();
        case 'g': return job_view.toggle_engagement();
        case 'r': job_view.display.rapids = !job_view.display.rapids; return;
        case 't': job_view.display.tool = !job_view.display.tool; return;
        case 'm': job_view.ruler = {.on = !job_view.ruler.on}; return;
        default: return;
    }
}

void handle_arrow_key(const KeyPress& press, JobView& job_view) {
    const int across = press.key == Key::right ? 1 : press.key == Key::left ? -1 : 0;
    const int down = press.key == Key::down ? 1 : press.key == Key::up ? -1 : 0;
    if (!press.control) return job_view.player.step((across + down) * (press.shift ? 10 : 1));
    job_view.set_pivot_at(
        ImagePoint(job_view.camera().size().width, job_view.camera().size().height) / 2);
    job_view.orbit(-orbit_step_deg * across, orbit_step_deg * down);
}

void handle_view_key(const KeyPress& press, JobView& job_view) {
    viewer::Player& player = job_view.player;
    const Timeline& timeline = job_view.document()->timeline;
    switch (press.key) {
        case Key::character: return handle_character(press.character, job_view);
        case Key::left:
        case Key::right:
        case Key::up:
        case Key::down: return handle_arrow_key(press, job_view);
        case Key::home: return player.seek({});
        case Key::end: return player.seek(timeline.end());
        case Key::page_up: return player.seek(timeline.change_before(player.target()));
        case Key::page_down: return player.seek(timeline.change_after(player.target()));
        case Key::escape:
            if (job_view.plotter.is_busy()) return job_view.plotter.stop();
            if (!job_view.ruler.on && !job_view.picked() && job_view.selected_line().line == 0)
                job_view.verifier.stop();
            job_view.ruler = {};
            return job_view.clear_selection();
        default: return;
    }
}

void handle_dialog_key(Key key, PanelContext& context) {
    if (key == Key::enter) context.files.accept();
    if (key == Key::f1) context.help = false;
    if (key != Key::escape) return;
    context.files.close();
    context.setup.close();
    context.help = false;
    context.after_discarding = nullptr;
}

using HelpRows = std::initializer_list<std::pair<const char*, const char*>>;

void help_group(const char* title, HelpRows rows) {
    text(title, palette::text, FontStyle::strong);
    for (const auto& [keys, meaning] : rows) {
        text(keys, palette::accent);
        ImGui::SameLine(em(9.5F));
        text(meaning);
    }
    ImGui::Dummy({0, em(0.3F)});
}

}  // namespace

void press(const KeyPress& key, PanelContext& context) {
    if (context.has_dialog()) return handle_dialog_key(key.key, context);
    if (ImGui::GetIO().WantTextInput) return;
    if (key.key == Key::escape && ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup))
        return ImGui::ClosePopupToLevel(0, true);
    if (key.key == Key::escape && context.session.progress() != nullptr)
        return context.session.cancel();
    if (key.control && key.key == Key::character)
        return handle_control_shortcut(key.character, context);
    if (key.key == Key::f1 || key.character == '?') context.help = true;
    if (key.key == Key::f5) context.session.reload();
    if (key.character == 'e') context.edit_setup();
    if (key.character == 'v') context.toggle_findings();
    if (key.character == 'l') context.listing = !context.listing;
    if (JobView* job_view = context.session.job_view()) handle_view_key(key, *job_view);
}

void draw_help(PanelContext& context) {
    dialog("help", context.help, [&] {
        ImGui::BeginGroup();
        help_group("Mouse", {{"Drag", "Orbit about the point under it"},
                             {"Right or Shift drag", "Pan"},
                             {"Wheel", "Zoom to the pointer"},
                             {"Click the part", "The exact point, and its line"},
                             {"Click a line", "Go to its move"},
                             {"Click a plot", "Go to the peak there"}});
        help_group("View", {{"1 to 7, F", "Standard views, and fit"},
                            {"Ctrl+arrows", "Orbit"},
                            {"C", "The next colouring"},
                            {"S, M", "Section, and measure"},
                            {"G", "Engagement and forces"},
                            {"T, P, R", "Show the tool, its path, rapids"},
                            {"L", "Show the program"},
                            {"Ctrl +, Ctrl −", "Larger or smaller text"}});
        ImGui::EndGroup();
        ImGui::SameLine(0, em(2.5F));
        ImGui::BeginGroup();
        help_group("Time", {{"Space", "Play or pause"},
                            {"← →", "One move, or ten with Shift"},
                            {"Page Up, Down", "Tool changes"},
                            {"Home, End", "The stock, and the part"},
                            {"+ −", "Faster or slower"}});
        help_group("Verify", {{"V", "Show the findings"},
                              {"N, B", "The next one, and the one before"},
                              {"Ctrl+D", "Compare with a design"}});
        help_group("Work", {{"Ctrl+O, F5", "Open, and reload"},
                            {"E, Ctrl+S", "Edit stock and tools, and save"},
                            {"Ctrl+E", "Export the picture"},
                            {"Ctrl+G", "Go to a line"},
                            {"Ctrl+C", "Copy the point or the distance"},
                            {"Esc", "Cancel, or clear the selection"},
                            {"Ctrl+Q", "Quit"}});
        ImGui::EndGroup();
        if (primary_button("Close")) context.help = false;
    });
}

}  // namespace millfield::window
