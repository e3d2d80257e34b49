#include "formats/mesh_writer.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace mullion::formats {

std::string companionStem(const std::filesystem::path& path) {
  constexpr std::size_t hash_digits = 8;
  const std::string stem = path.stem().string();
  const std::string safe = safeName(stem);
  return safe == stem ? stem : safe + "-" + sha256(stem).substr(0, hash_digits);
}

void makeCompanionFolder(OutputFiles& files, const std::filesystem::path& folder) {
  if (std::error_code ignored; std::filesystem::is_symlink(folder, ignored)) {
    fail("{}: it is a link to another folder; remove it, or choose another name", folder.string());
  }
  files.makeFolder(folder);
}

std::string PictureFolder::add(const EncodedPicture& picture) {
  const std::string name = fileNameOf(picture);
  const std::scoped_lock lock(mutex_);
  if (written_.empty()) {
    makeCompanionFolder(files_, folder_);
  }
  if (written_.insert(name).second) {
    files_.add(folder_ / name, picture);
  }
  return folder_.filename().string() + "/" + name;
}

std::vector<MeshVertex> MeshWriter::inFile(std::vector<MeshVertex> vertices) const {
  const Eigen::Isometry3f move = file_from_site_.cast<float>();
  for (MeshVertex& vertex : vertices) {
    vertex.position = move * vertex.position;
    vertex.normal = vertex.normal.squaredNorm() > 1e-8F
                        ? Eigen::Vector3f(move.linear() * vertex.normal.normalized())
                        : Eigen::Vector3f::UnitY();
  }
  return vertices;
}

Eigen::Isometry3d MeshWriter::inFile(const Eigen::Isometry3d& pose) const {
  return file_from_site_ * pose * file_from_site_.inverse();
}

Eigen::Isometry3d MeshWriter::inFile(const Pose& camera) const {
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  pose.linear() = camera.camera_from_world.transpose() * Vec3(1, -1, -1).asDiagonal();
  pose.translation() = camera.centre;
  return file_from_site_ * pose;
}

std::string uriOf(std::string_view path) {
  std::string uri;
  for (const char letter : path) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain =
        byte < 0x80 &&
        (std::isalnum(byte) != 0 || std::string_view("-_./").find(letter) != std::string::npos);
    uri += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

std::string xmlOf(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < ' ') {
      safe += ' ';
    } else if (std::string_view("<>&\"'").find(letter) != std::string::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += letter;
    }
  }
  // A name that came from a file's may be in any code page.
  return decodeText(safe);
}

}  // namespace mullion::formats
