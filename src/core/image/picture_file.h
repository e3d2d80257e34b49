#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/input_files.h"
#include "core/image/image.h"
#include "mullion/progress.h"

// Pictures are kept and written as JPEG or PNG, which every other program reads.

namespace mullion::inline core {

/// `jpg` or `png`, by the content; empty if it is neither.
std::string_view keptFormatOf(std::string_view bytes);

/// The same bytes if they are either, and else a PNG of them. Throws Error if they are no picture.
std::string asKeptPicture(std::string bytes);

/// A PNG or a JPEG, by the extension. Throws Error with the name if it is neither.
void savePicture(const Image& image, const std::filesystem::path& path, const InputFiles& inputs,
                 const Progress& progress = {});

}  // namespace mullion::inline core
