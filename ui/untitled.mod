# A new model
