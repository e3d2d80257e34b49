mullion_layer(editor USES project render)
