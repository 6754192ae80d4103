//! `set`, `clear` and `assign`. A name that is not known may change the question, and is refused.

use std::time::Duration;

use unfail_logic::Settings;

use super::commands::Command;
use crate::Diagnostic;
use crate::diagnostic::cite;

/// The flags that give symbols a meaning of their own, and what they do.
const MEANINGFUL: [(&str, &str); 4] = [
    ("arithmetic", "it makes numerals, `+`, `<` and others those of the integers"),
    ("integer_ring", "it makes `+`, `-` and `*` those of the integers modulo the size"),
    ("order_domain", "it makes `<` and `<=` the order of the numerals"),
    ("production", "it evaluates numerals, conditions and lists"),
];

/// The flags and parameters of Prover9 and Mace4 that bear only on their search and their output.
const FOR_THE_SEARCH: &str = "
    age_part auto auto2 auto_denials auto_inference auto_limits auto_process auto_setup automatic
    back_demod back_demod_hints back_subsume back_unit_deletion backsub_check basic_paramodulation
    bell binary_resolution breadth_first breadth_first_hints cac_redundancy check_para_instances
    check_res_instances clocks collect_hint_labels complexity constant_weight default_output
    default_parts default_weight degrade_hints demod_increase_limit demod_step_limit depth_penalty
    dont_flip_input echo_input eq_defs eval_limit eval_var_limit expand_relational_defs factor
    false_part fof_reduction fold_denial_max hints_part hyper_resolution
    ignore_option_dependencies increment initial_nuclei input_sos_first inverse_order iterate
    iterate_nonprimes iterate_primes lex_dep_demod lex_dep_demod_lim lex_dep_demod_sane
    lex_order_vars lightest_first limit_hint_matchers literal_selection lnh lrs_interval lrs_ticks
    max_depth max_given max_kept max_literals max_megs max_models max_nohints max_proofs
    max_seconds_per max_vars max_weight min_sos_limit multiple_interps neg_assign neg_assign_near
    neg_binary_resolution neg_elim neg_elim_near neg_hyper_resolution neg_ur_resolution negprop
    nest_penalty new_constants not_weight or_weight order ordered_para ordered_res para_from_small
    para_from_vars para_into_vars para_lit_limit para_units_only paramodulation pick_given_ratio
    pos_hyper_resolution pos_ur_resolution predicate_elim print_clause_properties print_gen
    print_given print_initial_clauses print_kept print_labeled print_models print_models_portable
    print_models_tabular print_proofs process_initial_sos prop_atom_weight quiet random_given
    random_part random_seed raw report report_stderr restrict_denials return_syms reuse_denials
    safe_unit_conflict selection_measure selection_order sk_constant_weight skolem_penalty
    skolems_last sort_initial_sos sos_keep_factor sos_limit stats trace true_part unit_deletion
    ur_nucleus_limit ur_resolution var_penalty variable_weight verbose weight_part";

pub fn ignore(settings: &mut Settings, name: &str) {
    // A file may have any number of lists, and one note names them.
    if settings.ignored.len() < 200 && !settings.ignored.iter().any(|known| known == name) {
        settings.ignored.push(name.to_owned());
    }
}

fn ignore_if_known(command: &Command, settings: &mut Settings) -> Result<(), Diagnostic> {
    let name = command.args[0][0];
    if FOR_THE_SEARCH.split_whitespace().any(|known| known == name.text) {
        ignore(settings, name.text);
        return Ok(());
    }
    let message = format!("the setting {} is not known", cite(name.text));
    Err((command.source.inappropriate(name.start, message))
        .with_help("check its spelling; if it only guides the search, delete it"))
}

/// Takes in `set(flag)` or `clear(flag)`.
pub fn flag(command: &Command, settings: &mut Settings) -> Result<(), Diagnostic> {
    let name = command.only_word()?;
    match MEANINGFUL.iter().find(|(flag, _)| *flag == name.text) {
        Some(_) if command.name.text == "clear" => Ok(()),
        Some((flag, effect)) => {
            let message = format!("`set({flag})` is not supported");
            Err((command.source.inappropriate(name.start, message))
                .with_help(format!("{effect}; state as axioms what the problem needs")))
        }
        None => ignore_if_known(command, settings),
    }
}

/// Takes in `assign(parameter, value)`.
pub fn parameter(command: &Command, settings: &mut Settings) -> Result<(), Diagnostic> {
    let &[&[name], value @ [first, ..]] = &command.args[..] else {
        return Err(command.malformed("assign(max_seconds, 60)"));
    };
    let text: String = value.iter().map(|token| token.value()).collect();
    let fault = |wanted: &str| {
        (command.source.syntax_error(first.start, format!("expected {wanted}")))
            .with_help(format!("write `assign({}, 8).`, or -1 for no limit", name.text))
    };
    // Each of these is switched off by -1, and a size also by 0.
    let size = || match &*text {
        _ if value.len() > 1 && text != "-1" => Err(fault("a size")),
        "-1" | "0" => Ok(None),
        _ => text.parse().map(Some).map_err(|_| fault("a size")),
    };
    let time = |unit: f64| match text.parse::<f64>() {
        Ok(-1.0) => Ok(Some(Duration::MAX)),
        Ok(0.0) => Ok(None),
        count => (count.ok().filter(|_| value.len() == 1))
            .and_then(|count| Duration::try_from_secs_f64(count * unit).ok())
            .map(Some)
            .ok_or_else(|| fault("a length of time")),
    };
    match name.text {
        "max_seconds" => settings.time_limit = time(1.0)?,
        "max_minutes" => settings.time_limit = time(60.0)?,
        "max_hours" => settings.time_limit = time(3_600.0)?,
        "max_days" => settings.time_limit = time(86_400.0)?,
        "domain_size" => (settings.start_size, settings.end_size) = (size()?, size()?),
        "start_size" => settings.start_size = size()?,
        "end_size" | "iterate_up_to" => settings.end_size = size()?,
        _ => ignore_if_known(command, settings)?,
    }
    Ok(())
}
