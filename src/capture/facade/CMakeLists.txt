mullion_layer(facade USES grammar PRIVATE opencv_core opencv_imgproc)
