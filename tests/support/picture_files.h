#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "core/image/image.h"

// Pictures, and files of them made without the code under test where a library allows.

namespace mullion::test {

/// Red rises to the right and green downwards, so that every turn and mirror shows.
Image gradient(int width, int height);
/// The mean over all channels; infinite if the sizes differ.
double meanDifference(const Image& a, const Image& b);
/// What a camera stores for this upright picture under an EXIF orientation.
Image asStored(const Image& upright, int orientation);

/// Each stores `upright` under `orientation`, with a lens in 35 mm terms; 0 is unknown.
std::string jpegFile(const Image& upright, int orientation, int focal_35mm = 50);
std::string pngFile(const Image& upright, int orientation, int focal_35mm = 50);
std::string webpFile(const Image& upright, int orientation, int focal_35mm = 50);
std::string tiffFile(const Image& upright, int orientation, int focal_35mm = 50);
std::string heicFile(const Image& upright, int orientation, int focal_35mm = 50);

std::string bmpFile(const Image& image);
/// A PNG of one pixel of red with this alpha.
std::string translucentPngFile(std::uint8_t alpha);
/// A JPEG of 16 x 16 equal pixels, given as TurboJPEG's pixel format and its bytes.
std::string flatJpegFile(int pixel_format, const std::string& pixel, int flags);

/// By their files' names. None tells its lens.
std::map<std::string, std::string> savedInEveryWay(const Image& image);

std::string fspyFile(std::string_view json, std::string_view picture);

}  // namespace mullion::test
