#include "capture/perceive/matrix_product.h"

#include <oneapi/dnnl/dnnl.h>

#include "core/base/error.h"
#include "core/base/platform.h"

namespace mullion::perceive {
namespace {

/// Loaded on demand, since most commands do not need its 38 MB.
struct OneDnn {
  void* library = loadLibrary("dnnl", DNNL_VERSION_MAJOR);
  decltype(&dnnl_sgemm) sgemm =
      reinterpret_cast<decltype(&dnnl_sgemm)>(findSymbol(library, "dnnl_sgemm"));
  /// Null unless it was built on OpenMP.
  void (*set_threads)(int) = reinterpret_cast<void (*)(int)>(findSymbol(library,
                                                                        "omp_set_num_threads"));
};

Rows multiply(const RowsView& left, const RowsView& right, bool transposes) {
  static const OneDnn onednn;
  if (onednn.set_threads != nullptr) {
    onednn.set_threads(1);
  }
  Rows result(left.rows(), transposes ? right.rows() : right.cols());
  if (onednn.sgemm == nullptr ||
      onednn.sgemm('N', transposes ? 'T' : 'N', result.rows(), result.cols(), left.cols(), 1,
                   left.data(), left.outerStride(), right.data(), right.outerStride(), 0,
                   result.data(), result.cols()) != dnnl_success) {
    fail("oneDNN could not multiply two matrices");
  }
  return result;
}

}  // namespace

Rows product(const RowsView& left, const RowsView& right) {
  return multiply(left, right, false);
}

Rows productWithTransposed(const RowsView& left, const RowsView& right) {
  return multiply(left, right, true);
}

}  // namespace mullion::perceive
