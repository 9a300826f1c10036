#pragma once

#include <filesystem>

#include "app/viewer/background_task.hpp"
#include "core/support/image.hpp"

namespace millfield::viewer {

struct Example {
    std::string name;
    /// The comment at the top of its job file.
    std::string about;
    std::filesystem::path job;
    /// Null until it has been milled.
    std::shared_ptr<const Image<Pixel>> picture{};
};

/// The examples of the start screen: each folder in `folder` that has a job.toml.
class Gallery {
public:
    Gallery(const std::filesystem::path& folder, Size picture_size, const WakeCallback& wake);

    /// Mills them one after another in the background. Returns whether a picture has come.
    bool update();

    [[nodiscard]] const std::vector<Example>& examples() const { return examples_; }

private:
    std::vector<Example> examples_;
    Size picture_size_;
    std::size_t started_ = 0;
    BackgroundTask milling_;
};

}  // namespace millfield::viewer
