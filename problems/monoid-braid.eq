# Positive braids on three strands. On a and b alone they have no finite convergent system, as
# Kapur and Narendran showed. With a third generator they do.
theory: monoid
<a, b, c | aba = bab, c = ab>
