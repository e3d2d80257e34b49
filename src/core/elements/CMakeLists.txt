mullion_layer(elements USES grammar)
