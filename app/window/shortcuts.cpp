#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

constexpr double orbit_step_deg = 15;
constexpr float zoom_step = 1.125F;

template <class Choice>
void cycle(Choice& choice, Choice last) {
    choice = choice == last ? Choice{} : static_cast<Choice>(static_cast<int>(choice) + 1);
}

void press_with_control(char character, Desk& desk) {
    switch (character) {
        case 'o': return desk.ask_to_open();
        case 'd': return desk.ask_for_design();
        case 's': return desk.save_job(false);
        case 'e': return desk.ask_to_export(Export::picture);
        case 'c': return desk.copy();
        case 'q': return desk.quit();
        case 'g': desk.listing = desk.asks_for_line = true; return;
        case '+':
        case '=': desk.zoom = std::min(desk.zoom * zoom_step, 2.5F); return;
        case '-': desk.zoom = std::max(desk.zoom / zoom_step, 0.7F); return;
        case '0': desk.zoom = 1; return;
        default: return;
    }
}

void press_character(char character, Stage& stage) {
    const std::vector<std::string_view> views = view_names();
    if (character >= '1' && character < '1' + static_cast<int>(views.size()))
        return stage.look_from(view_named(views[character - '1']).value_or(View{}));
    switch (character) {
        case ' ': return stage.player.toggle();
        case '+':
        case '=': return stage.player.shift_speed(1);
        case '-': return stage.player.shift_speed(-1);
        case 'f': return stage.fit();
        case 'c': return stage.next_colouring();
        case 'n': return stage.step_finding(1);
        case 'b': return stage.step_finding(-1);
        case 'p': return cycle(stage.look.path, viewer::PathScope::all);
        case 's': return stage.toggle_slice();
        case 'g': return stage.toggle_engagement();
        case 'r': stage.look.rapids = !stage.look.rapids; return;
        case 't': stage.look.tool = !stage.look.tool; return;
        case 'm': stage.ruler = {.on = !stage.ruler.on}; return;
        default: return;
    }
}

void press_arrow(const KeyPress& press, Stage& stage) {
    const int across = press.key == Key::right ? 1 : press.key == Key::left ? -1 : 0;
    const int down = press.key == Key::down ? 1 : press.key == Key::up ? -1 : 0;
    if (!press.control) return stage.player.step((across + down) * (press.shift ? 10 : 1));
    stage.grab(ImagePoint(stage.camera().size().width, stage.camera().size().height) / 2);
    stage.orbit(-orbit_step_deg * across, orbit_step_deg * down);
}

void press_on_stage(const KeyPress& press, Stage& stage) {
    viewer::Player& player = stage.player;
    const Timeline& timeline = stage.document()->timeline;
    switch (press.key) {
        case Key::character: return press_character(press.character, stage);
        case Key::left:
        case Key::right:
        case Key::up:
        case Key::down: return press_arrow(press, stage);
        case Key::home: return player.seek({});
        case Key::end: return player.seek(timeline.end());
        case Key::page_up: return player.seek(timeline.change_before(player.wanted()));
        case Key::page_down: return player.seek(timeline.change_after(player.wanted()));
        case Key::escape:
            if (stage.plotter.is_busy()) return stage.plotter.stop();
            if (!stage.ruler.on && !stage.picked() && stage.selected_line().line == 0)
                stage.inspector.stop();
            stage.ruler = {};
            return stage.clear_selection();
        default: return;
    }
}

void press_in_dialog(Key key, Desk& desk) {
    if (key == Key::enter) desk.files.accept();
    if (key == Key::f1) desk.help = false;
    if (key != Key::escape) return;
    desk.files.close();
    desk.setup.close();
    desk.help = false;
    desk.after_discarding = nullptr;
}

using HelpRows = std::initializer_list<std::pair<const char*, const char*>>;

void help_group(const char* title, HelpRows rows) {
    text(title, ink::text, Face::strong);
    for (const auto& [keys, meaning] : rows) {
        text(keys, ink::accent);
        ImGui::SameLine(em(9.5F));
        text(meaning);
    }
    ImGui::Dummy({0, em(0.3F)});
}

}  // namespace

void press(const KeyPress& key, Desk& desk) {
    if (desk.has_dialog()) return press_in_dialog(key.key, desk);
    if (ImGui::GetIO().WantTextInput) return;
    if (key.key == Key::escape && ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup))
        return ImGui::ClosePopupToLevel(0, true);
    if (key.key == Key::escape && desk.session.progress() != nullptr) return desk.session.cancel();
    if (key.control && key.key == Key::character) return press_with_control(key.character, desk);
    if (key.key == Key::f1 || key.character == '?') desk.help = true;
    if (key.key == Key::f5) desk.session.reload();
    if (key.character == 'e') desk.edit_setup();
    if (key.character == 'v') desk.toggle_findings();
    if (key.character == 'l') desk.listing = !desk.listing;
    if (Stage* stage = desk.session.stage()) press_on_stage(key, *stage);
}

void draw_help(Desk& desk) {
    dialog("help", desk.help, [&] {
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
        if (main_button("Close")) desk.help = false;
    });
}

}  // namespace millfield::window
