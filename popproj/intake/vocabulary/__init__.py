"""What a label or code means: an age, a sex, a region, a time or a measure."""
