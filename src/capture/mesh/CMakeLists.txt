mullion_layer(mesh USES scene PRIVATE opencv_core opencv_imgproc)
