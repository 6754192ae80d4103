# The plactic monoid on two letters, by Knuth's relations. Its elements are Young tableaux.
theory: monoid
<a, b | baa = aba, bba = bab>
