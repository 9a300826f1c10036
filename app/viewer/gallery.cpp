#include "app/viewer/gallery.hpp"

#include <fstream>

#include "app/viewer/folder_contents.hpp"
#include "core/support/text.hpp"
#include "io/job/open_job.hpp"
#include "render/picture.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield::viewer {
namespace {

Image<Pixel> thumbnail_of(const std::filesystem::path& job, Size size, Progress& progress) {
    Warnings unshown;
    const Workpiece part = mill(prepare_job(open_job(job), unshown, progress), progress);
    Picture picture({part}, Camera({}, size, part));
    picture.draw(progress);
    picture.antialias(progress);
    return picture.pixels();
}

}  // namespace

Gallery::Gallery(const std::filesystem::path& folder, Size picture_size, const WakeCallback& wake)
    : picture_size_(picture_size), milling_(wake) {
    const FolderContents all(folder, ".toml");
    for (const FolderEntry& entry : all.entries) {
        const std::filesystem::path job = all.path / entry.name / "job.toml";
        std::string first;
        if (!std::getline(std::ifstream(job), first)) continue;
        const std::string about(first.starts_with('#') ? trimmed(first).substr(1) : "");
        examples_.push_back({upper(entry.name[0]) + entry.name.substr(1),
                             std::string(trimmed(about.substr(0, about.find('.')))), job});
    }
}

bool Gallery::update() {
    bool arrived = false;
    try {
        arrived = milling_.poll();
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): opening it will say why.
    }
    if (milling_.is_busy() || started_ == examples_.size()) return arrived;
    Example& next = examples_[started_++];
    milling_.start([&next, size = picture_size_](Progress& progress) {
        return [&next, picture = std::make_shared<Image<Pixel>>(
                           thumbnail_of(next.job, size, progress))] { next.picture = picture; };
    });
    return arrived;
}

}  // namespace millfield::viewer
