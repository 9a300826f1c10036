#include "io/png.hpp"

#include <png.h>

#include <stdexcept>

namespace millfield {

namespace {

/// libpng's state for one picture, which it appends to `bytes`. Its errors are thrown.
struct PngEncoder {
    explicit PngEncoder(std::string& bytes) {
        const auto fail = [](png_structp, png_const_charp message) {
            throw std::runtime_error(std::string("encoding the picture failed: ") + message);
        };
        png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, nullptr);
        info = png_create_info_struct(png);
        if (info == nullptr) throw std::bad_alloc();
        const auto append = [](png_structp from, png_bytep data, std::size_t size) {
            static_cast<std::string*>(png_get_io_ptr(from))->append(data, data + size);
        };
        png_set_write_fn(png, &bytes, append, [](png_structp) {});
    }
    ~PngEncoder() { png_destroy_write_struct(&png, &info); }
    PngEncoder(const PngEncoder&) = delete;
    PngEncoder& operator=(const PngEncoder&) = delete;

    png_structp png;
    png_infop info;
};

}  // namespace

std::string png_of(const Image<Pixel>& pixels, Progress& progress) {
    std::string bytes;
    const PngEncoder encoder(bytes);
    const auto [width, height] = pixels.size();
    png_set_IHDR(encoder.png, encoder.info, width, height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(encoder.png, encoder.info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_write_info(encoder.png, encoder.info);
    for (int y = 0; y < height; ++y) {
        png_write_row(encoder.png, pixels(0, y).data());
        progress.advance(1.0 / height);
    }
    png_write_end(encoder.png, encoder.info);
    return bytes;
}

}  // namespace millfield
