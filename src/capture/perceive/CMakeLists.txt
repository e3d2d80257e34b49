mullion_layer(perceive USES image
  PRIVATE nlohmann_json::nlohmann_json opencv_core opencv_imgproc opencv_dnn)
# oneDNN is loaded on demand, so only its headers are needed here.
find_path(DNNL_INCLUDE_DIR oneapi/dnnl/dnnl.h REQUIRED)
target_include_directories(mullion_perceive SYSTEM PRIVATE ${DNNL_INCLUDE_DIR})
