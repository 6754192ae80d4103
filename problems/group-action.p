% Each element of a group acts on a set by an injection. Group and set are different sorts.
% Status : Theorem
tff(group_type, type, group: $tType).
tff(point_type, type, point: $tType).
tff(one_type, type, one: group).
tff(inv_type, type, inv: group > group).
tff(times_type, type, times: (group * group) > group).
tff(act_type, type, act: (group * point) > point).
tff(inverse, axiom, ![G: group]: times(inv(G), G) = one).
tff(act_one, axiom, ![P: point]: act(one, P) = P).
tff(act_times, axiom,
    ![G: group, H: group, P: point]: act(times(G, H), P) = act(G, act(H, P))).
tff(injective, conjecture,
    ![G: group, P: point, Q: point]: (act(G, P) = act(G, Q) => P = Q)).
