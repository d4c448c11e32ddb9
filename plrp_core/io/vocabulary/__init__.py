"""The words that planners use, in English, Spanish, Portuguese, French and German."""
