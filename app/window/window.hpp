#pragma once

// The only part of the viewer that knows GLFW and OpenGL.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/support/image.hpp"

struct GLFWwindow;

namespace millfield::window {

enum class Key : std::uint8_t {
    character,
    left,
    right,
    up,
    down,
    home,
    end,
    page_up,
    page_down,
    escape,
    enter,
    f1,
    f5
};

struct KeyPress {
    Key key = Key::character;
    /// As the keyboard's layout has it, in lower case.
    char character = 0;
    bool control = false;
    bool shift = false;
};

/// What has happened since the last frame, beyond what Dear ImGui takes in by itself.
struct Events {
    bool any = false;
    bool close = false;
    std::vector<KeyPress> keys;
    std::vector<std::string> dropped;
};

/// A window that Dear ImGui draws into. There can be one at a time.
class Window {
public:
    /// Throws InputError if there is no display, or no OpenGL.
    Window();
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    /// Sleeps until there is an event or a `wake`, or for so long.
    [[nodiscard]] Events wait(double seconds);
    /// Safe on any thread.
    static void wake();

    /// Draws one frame. `zoom` scales the widgets, on top of the monitor's own scale.
    void frame(float zoom, const std::function<void()>& draw);
    void set_title(const std::string& title);

private:
    void listen();
    void follow_scale(float zoom);

    GLFWwindow* handle_ = nullptr;
    Events events_;
    std::string title_;
    float scale_ = 0;
};

/// A picture on the graphics card.
class Texture {
public:
    Texture() = default;
    ~Texture();
    Texture(const Texture&) = delete;
    Texture& operator=(const Texture&) = delete;

    /// Uploads the pixels unless they are the last ones, and returns the name that ImGui takes.
    [[nodiscard]] void* of(const std::shared_ptr<const Image<Pixel>>& pixels);

private:
    unsigned name_ = 0;
    std::shared_ptr<const Image<Pixel>> held_;
};

}  // namespace millfield::window
