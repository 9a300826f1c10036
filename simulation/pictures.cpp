#include "simulation/pictures.hpp"

#include "core/support/stopwatch.hpp"
#include "render/picture.hpp"

namespace millfield {

FinishedPicture draw_picture(const Workpiece& part, const PictureRequest& request,
                             Progress& progress) {
    Camera camera(request.view, request.size, part);
    if (request.width) camera.focus_on(request.focus, *request.width);
    return draw_picture(Scene{.part = part, .colouring = request.colouring}, camera, progress);
}

FinishedPicture draw_picture(const Scene& scene, const Camera& camera, Progress& progress) {
    Stopwatch watch;
    Picture picture(scene, camera);
    picture.draw(progress);
    const double render_s = watch.lap();
    picture.antialias(progress);
    const double antialias_s = watch.lap();
    return {picture.pixels(), render_s, antialias_s};
}

}  // namespace millfield
