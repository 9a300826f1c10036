#include "render/picture.hpp"

#include "core/parallel.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

constexpr Size size{120, 100};
constexpr View top{0, 90};

/// A slot along X at Y0, in stock from Y-10 to Y15.
const Workpiece& slot() {
    static const Cut cut("G0 X-5 Y0 Z-3\nG1 X35 F500", "flat:6");
    return cut.part;
}

Picture picture_of(View view, Colouring colouring) {
    Progress progress;
    return {slot(), Camera(view, size, slot()), colouring, progress};
}

TEST(Picture, ShowsTheWholePartWithYUp) {
    const Picture picture = picture_of(top, Colouring::metal);
    const Image<Fragment>& seen = picture.fragments();
    EXPECT_FALSE(seen(2, 50).is_hit());
    EXPECT_FALSE(seen(60, 2).is_hit());
    EXPECT_EQ(seen(60, 41).sweep, 0U);
    EXPECT_NE(seen(60, 59).sweep, 0U);
    EXPECT_NEAR(seen(60, 59).depth - seen(60, 41).depth, 3 * 3.6, 1e-6);
}

TEST(Picture, ColoursOnlyWhatWasCut) {
    const Picture metal = picture_of(top, Colouring::metal);
    for (const Colouring colouring : {Colouring::tool, Colouring::depth, Colouring::move}) {
        const Picture coloured = picture_of(top, colouring);
        EXPECT_EQ(coloured.pixels()(60, 41), metal.pixels()(60, 41));
        EXPECT_NE(coloured.pixels()(60, 59), metal.pixels()(60, 59));
    }
}

int hard_steps_in(const Image<Pixel>& pixels) {
    int count = 0;
    for (int y = 1; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x)
            count += std::abs(pixels(x, y)[1] - pixels(x, y - 1)[1]) > 80 ? 1 : 0;
    }
    return count;
}

TEST(Picture, AntialiasingSoftensEdges) {
    Picture picture = picture_of({}, Colouring::metal);
    const int before = hard_steps_in(picture.pixels());
    Progress progress;
    picture.antialias(progress);
    EXPECT_LT(hard_steps_in(picture.pixels()), 0.8 * before);
}

TEST(Picture, DoesNotDependOnThreads) {
    std::array<std::vector<Pixel>, 2> pixels;
    for (int i = 0; i < 2; ++i) {
        with_threads(1 + 3 * i, [&] {
            Progress progress;
            Picture picture = picture_of({}, Colouring::move);
            picture.antialias(progress);
            pixels[i] = picture.pixels().cells();
        });
    }
    EXPECT_EQ(pixels[0], pixels[1]);
}

}  // namespace
}  // namespace millfield::test
