mullion_layer(facade USES document scene PRIVATE opencv_core opencv_imgproc)
