#pragma once

#include <filesystem>
#include <memory>
#include <set>

#include <mutex>
#include "core/base/files.h"
#include "formats/baked_scene.h"
#include "formats/site.h"

namespace mullion::formats {

/// Pictures that lie in a folder beside the models that use them. Any thread may add to it.
class PictureFolder {
 public:
  PictureFolder(OutputFiles& files, std::filesystem::path folder)
      : files_(files), folder_(std::move(folder)) {}

  /// The picture's path from beside the folder. It is written the first time.
  std::string add(const EncodedPicture& picture);

 private:
  OutputFiles& files_;
  std::filesystem::path folder_;
  std::mutex mutex_;
  std::set<std::string> written_;
};

/// Writes one file, a building at a time.
class MeshWriter {
 public:
  MeshWriter(UpAxis up, double ground_m) : up_(up), file_from_site_(fileFromSite(up, ground_m)) {}
  MeshWriter(const MeshWriter&) = delete;
  MeshWriter& operator=(const MeshWriter&) = delete;
  virtual ~MeshWriter() = default;

  virtual void add(const BakedBuilding& building) = 0;
  virtual void addCamera(const SiteCamera& /*camera*/) {}
  virtual void finish(OutputFiles& files, const std::filesystem::path& path) = 0;

 protected:
  UpAxis up() const { return up_; }
  /// Meshes are turned with the file, so that a part that is not moved needs no pose.
  std::vector<MeshVertex> inFile(std::vector<MeshVertex> vertices) const;
  Eigen::Isometry3d inFile(const Eigen::Isometry3d& pose) const;
  /// It looks down -z with y up.
  Eigen::Isometry3d inFile(const Pose& camera) const;

 private:
  UpAxis up_;
  Eigen::Isometry3d file_from_site_;
};

/// With no `pictures`, they go into the file.
std::unique_ptr<MeshWriter> gltfWriter(bool is_binary, UpAxis up, double ground_m,
                                       PictureFolder* pictures = nullptr);
/// Its materials go to `library`, which lies beside it.
std::unique_ptr<MeshWriter> objWriter(UpAxis up, double ground_m, PictureFolder& pictures,
                                      const std::string& library);
std::unique_ptr<MeshWriter> colladaWriter(UpAxis up, double ground_m, PictureFolder& pictures);

/// The lines of an OBJ and of its materials. `first_vertex` counts from 1, and is moved on.
std::string objLinesOf(const BakedPrimitive& primitive, std::size_t& first_vertex);
std::string mtlLinesOf(const Material& material, PictureFolder& pictures);

/// A path with all that a URI cannot hold as `%XX`.
std::string uriOf(std::string_view path);
/// Safe between XML's tags and quotes.
std::string xmlOf(std::string_view text);

/// A folder whose name the user did not choose, and which must not lead elsewhere.
void makeCompanionFolder(OutputFiles& files, const std::filesystem::path& folder);

/// What the names of an export's side files begin with. It has no spaces, at which readers split an
/// OBJ's lines, and yet differs for `my house.obj` and `my_house.obj`.
std::string companionStem(const std::filesystem::path& path);

}  // namespace mullion::formats
