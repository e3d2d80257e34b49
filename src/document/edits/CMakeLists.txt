mullion_layer(edits USES file)
mullion_optimise_lightly(mullion_edits)
