# Positive braids on three strands. On a and b alone they have no finite convergent system, as
# Kapur and Narendran showed. With a third generator they do.
assoc: (x * y) * z = x * (y * z)
left_identity: e * x = x
right_identity: x * e = x
braid: a * b * a = b * a * b
product: c = a * b
