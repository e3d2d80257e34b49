#pragma once

#include "document/document.h"
#include "formats/export.h"

namespace mullion::workflows {

/// With no buildings or cameras yet.
formats::Site siteAt(const Datum& datum);

/// Hidden buildings are left out. `inputs` are the job's, besides the document's. Throws Error with
/// the file's name and the cause.
ExportReport exportDocument(const Document& document, const std::filesystem::path& path,
                            const ExportOptions& options, InputFiles inputs = {},
                            const Progress& progress = {});

}  // namespace mullion::workflows
