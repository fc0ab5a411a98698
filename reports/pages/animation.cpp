#include "reports/pages/animation.hpp"

#include <gif_lib.h>
#include <png.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <unordered_map>

#include "reports/files.hpp"
#include "reports/pages/pixels.hpp"

namespace shoal::reports {
namespace {

// One palette serves all frames, so nothing flickers: greys, land, the curves' tints, the colour
// map.
class GifPalette {
 public:
  explicit GifPalette(const Figure& frame) {
    const auto add = [&](Colour colour) {
      colours.push_back({static_cast<GifByteType>(colour >> 16U),
                         static_cast<GifByteType>(colour >> 8U), static_cast<GifByteType>(colour)});
    };
    for (int k = 0; k < 16; ++k) add(blend(0, 0xFFFFFF, k / 15.0));
    for (int k = 0; k < 24; ++k) add(blend(shaded_land, sunlit_land, k / 23.0));
    for (const Colour colour : curve_colours) {
      for (int k = 0; k < 4; ++k) add(blend(colour, 0xFFFFFF, k / 4.0));
    }
    const auto stops = colour_map(frame);
    const auto shades = static_cast<int>(256 - colours.size());
    for (int k = 0; k < shades; ++k) add(colour_at(stops, k / (shades - 1.0)));
  }

  GifByteType nearest(int red, int green, int blue) {
    const auto [entry, fresh] = known_.try_emplace(red << 16 | green << 8 | blue);
    if (!fresh) return entry->second;
    const auto distance = [&](const GifColorType& c) {
      return std::abs(c.Red - red) + std::abs(c.Green - green) + std::abs(c.Blue - blue);
    };
    const auto best = std::min_element(colours.begin(), colours.end(),
                                       [&](auto& a, auto& b) { return distance(a) < distance(b); });
    return entry->second = static_cast<GifByteType>(best - colours.begin());
  }

  std::vector<GifColorType> colours;

 private:
  std::unordered_map<int, GifByteType> known_;
};

struct GifFrame {
  int width = 0, height = 0;
  std::vector<GifByteType> pixels;
};

GifFrame gif_frame(const std::string& png, GifPalette& palette) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  const bool begun = png_image_begin_read_from_memory(&image, png.data(), png.size()) != 0;
  image.format = PNG_FORMAT_RGB;
  std::vector<png_byte> rgb(PNG_IMAGE_SIZE(image), 255);
  if (!begun || png_image_finish_read(&image, nullptr, rgb.data(), 0, nullptr) == 0) {
    throw std::runtime_error(std::string("cannot read gnuplot's picture: ") + image.message);
  }
  GifFrame frame{static_cast<int>(image.width), static_cast<int>(image.height), {}};
  for (std::size_t k = 0; k < rgb.size(); k += 3) {
    frame.pixels.push_back(palette.nearest(rgb[k], rgb[k + 1], rgb[k + 2]));
  }
  return frame;
}

void require_gif(bool succeeded) {
  if (!succeeded) throw std::runtime_error("cannot encode the animation");
}

std::string gif_of(const std::vector<Picture>& pictures, GifPalette palette, int centiseconds) {
  std::string bytes;
  const auto append = [](GifFileType* file, const GifByteType* data, int size) {
    static_cast<std::string*>(file->UserData)->append(data, data + size);
    return size;
  };
  const auto closer = [](GifFileType* file) { EGifCloseFile(file, nullptr); };
  std::unique_ptr<GifFileType, decltype(closer)> gif(EGifOpen(&bytes, append, nullptr), closer);
  require_gif(gif != nullptr);
  EGifSetGifVersion(gif.get(), true);
  for (const Picture& picture : pictures) {
    GifFrame frame = gif_frame(picture.png, palette);
    if (&picture == &pictures.front()) {
      const ColorMapObject map = {256, 8, false, palette.colours.data()};
      constexpr std::array<GifByteType, 3> loop_for_ever = {1, 0, 0};
      require_gif(EGifPutScreenDesc(gif.get(), frame.width, frame.height, 8, 0, &map) &&
                  EGifPutExtensionLeader(gif.get(), APPLICATION_EXT_FUNC_CODE) &&
                  EGifPutExtensionBlock(gif.get(), 11, "NETSCAPE2.0") &&
                  EGifPutExtensionBlock(gif.get(), 3, loop_for_ever.data()) &&
                  EGifPutExtensionTrailer(gif.get()));
    }
    const GraphicsControlBlock control = {DISPOSE_DO_NOT, false, centiseconds,
                                          NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension = {};
    EGifGCBToExtension(&control, extension.data());
    const int height = std::min(frame.height, gif->SHeight);
    require_gif(EGifPutExtension(gif.get(), GRAPHICS_EXT_FUNC_CODE, 4, extension.data()) &&
                EGifPutImageDesc(gif.get(), 0, 0, frame.width, height, false, nullptr) &&
                EGifPutLine(gif.get(), frame.pixels.data(), frame.width * height));
  }
  gif.reset();
  return bytes;
}

}  // namespace

std::vector<std::string> write_animation(const std::vector<Figure>& frames,
                                         const std::filesystem::path& file,
                                         double seconds_per_frame, int threads) {
  const std::string warning = file.filename().string() + " was not drawn: ";
  if (frames.empty()) return {warning + "it has no frames"};
  const auto pictures = draw(on_common_scales(frames), threads);
  for (const Picture& picture : pictures) {
    if (picture.png.empty()) return {warning + picture.problem};
  }
  // Browsers slow down frames shorter than 0.02 s.
  const int centiseconds =
      static_cast<int>(std::clamp(std::round(100 * seconds_per_frame), 2.0, 6e4));
  write_file(file, gif_of(pictures, GifPalette(frames[0]), centiseconds));
  return {};
}

}  // namespace shoal::reports
