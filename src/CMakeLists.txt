mullion_precompiled(mullion_headers)

# Each layer may use only those before it.
mullion_add_folders(
  core/base core/geometry core/image core/massing core/json core/grammar
  core/elements core/scene core/scenery
  document document/file document/edits
  capture/survey capture/facade capture/layout capture/mesh capture/aerial
  capture/perceive capture/calibrate capture/sfm capture/blocks capture/stripes
  formats workflows workflows/district render/gl render/ink render/studio api)
if(MULLION_BUILD_PROGRAM)
  mullion_add_folders(synthetic editor app cli)
endif()
