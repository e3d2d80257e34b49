mullion_layer(scene USES elements PRIVATE meshoptimizer::meshoptimizer)
