# The bicyclic monoid: words of brackets, where an opening p and a closing q cancel.
theory: monoid
<p, q | pq>
