#include "io/png.hpp"

#include <png.h>

#include <stdexcept>

namespace millfield {

std::string png_of(const Image<Pixel>& pixels) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = pixels.size().width;
    image.height = pixels.size().height;
    image.format = PNG_FORMAT_RGB;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    // Most of this worst case is never touched, and so takes no memory.
    LargeVector<char> bytes(size);
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.cells().data(), 0,
                                  nullptr) == 0) {
        throw std::runtime_error(std::string("encoding the picture failed: ") + image.message);
    }
    return {bytes.data(), size};
}

}  // namespace millfield
