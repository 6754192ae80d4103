# The axioms of groups. `unfail complete` turns them into the ten rules of Knuth and Bendix.
assoc: (x * y) * z = x * (y * z)
identity: e * x = x
inverse: i(x) * x = e
