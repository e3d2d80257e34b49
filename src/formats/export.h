#pragma once

#include <filesystem>

#include "core/base/input_files.h"
#include "core/base/names.h"
#include "formats/site.h"
#include "mullion/export.h"

namespace mullion::formats {

constexpr EnumNames<Projection, 6> projection_names{
    {"front", "right", "back", "left", "roof", "plan"}};

/// The options' own, or that of the name. Throws Error, listing the endings, if it has none.
Format formatOf(const std::filesystem::path& path, const ExportOptions& options);

/// Throws Error with the file's name and the cause, and then leaves nothing behind.
ExportReport exportSite(const Site& site, const std::filesystem::path& path,
                        const ExportOptions& options, const InputFiles& inputs,
                        const Progress& progress = {});

}  // namespace mullion::formats
