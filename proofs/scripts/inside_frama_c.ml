(* The part of the proof's scripts that runs inside Frama-C. Before WP runs, it adds the claims that every
   function must meet. Afterwards it gives each goal to the provers, and reports what Frama-C has read and
   what became of it. For Eva it only takes contracts away. wp.py starts it. *)
open Cil_types

module Self = Plugin.Register (struct
  let name = "codls" let shortname = "codls" let help = "proves goals and reports on them"
end)

module Text (O : sig val name : string val help : string end) =
  Self.Empty_string (struct let option_name = "-codls-" ^ O.name let arg_name = "text" let help = O.help end)

module Report = Text (struct let name = "report" let help = "the JSON file to write" end)
module Provers = Text (struct let name = "provers" let help = "the provers, with commas, in their order" end)
module Reals = Self.False (struct let option_name = "-codls-reals" let help = "doubles are real numbers" end)
module Ranges = Self.False (struct let option_name = "-codls-ranges" let help = "no operation may overflow" end)
module Lemmas = Self.False (struct let option_name = "-codls-lemmas" let help = "add the goals of the lemmas" end)
module Hasty = Self.False (struct let option_name = "-codls-hasty" let help = "stop at the first open goal" end)
module Bare = Self.False (struct let option_name = "-codls-bare" let help = "keep only the contracts of the headers" end)

(* The integers and pointers of a Cortex-M. Frama-C has no model of its own with an unsigned char. *)
let () = File.new_machdep "narrow" { Machdeps.gcc_x86_32 with char_is_unsigned = true }

let emitter : Emitter.t = Emitter.create "codls" [ Emitter.Code_annot; Emitter.Funspec ] ~correctness:[] ~tuning:[]
let show (printer : Format.formatter -> 'a -> unit) (x : 'a) : string = Format.asprintf "%a" printer x
let strings (list : string list) : Json.t = `List (List.map Json.of_string list)

(** What every function must meet *)

let demand_termination (kf : kernel_function) : unit =
  match Annotations.terminates ~populate:false kf with
  | None -> Annotations.add_terminates emitter kf (Logic_const.new_predicate Logic_const.ptrue)
  | Some clause when Logic_utils.is_trivially_true (Logic_const.pred_of_id_pred clause) -> ()
  | Some _ -> Self.warning "%a need not terminate" Kernel_function.pretty kf

(* In WP's real numbers x / 0 is some number, and no error. WP cannot always hand `x != 0` to Why3. *)
let demand_divisors (kf : kernel_function) : unit =
  let visitor = object (self)
    inherit Visitor.frama_c_inplace
    method! vexpr (e : exp) : exp Cil.visitAction =
      (match e.enode, self#current_stmt with
       | BinOp (Div, _, divisor, result), Some stmt when Cil.isFloatingType result ->
           let value = Logic_utils.expr_to_term ~coerce:true divisor in
           let side (relation : relation) = Logic_const.prel (relation, value, Logic_const.treal_zero ()) in
           let claim = Logic_const.por ~loc:e.eloc (side Rlt, side Rgt) in
           Annotations.add_assert emitter ~kf stmt { claim with pred_name = [ "divisor" ] }
       | _ -> ());
      Cil.DoChildren
  end in
  ignore (Visitor.visitFramacKf visitor kf)

(* The model of spec/bound.mlw holds for operands of at most 2^500, and divisors of at least 2^-500. No result then
   passes 2^1000. Here each operation must have such operands, even if its result is never used.
   The model has no conversions. *)
let demand_ranges (kf : kernel_function) : unit =
  let size (e : exp) : term =
    let abs = List.find (fun f -> Option.fold ~none:false ~some:Logic_utils.(is_same_type Lreal) f.l_type) (Logic_env.find_all_logic_functions "\\abs") in
    Logic_const.term (Tapp (abs, [], [ Logic_utils.expr_to_term ~coerce:true e ])) Lreal in
  let real (text : string) : term = Logic_utils.parse_float text |> Logic_utils.numeric_coerce Lreal in
  let visitor = object (self)
    inherit Visitor.frama_c_inplace
    method! vexpr (e : exp) : exp Cil.visitAction =
      (match e.enode, self#current_stmt with
       | BinOp ((PlusA | MinusA | Mult | Div as operation), left, right, result), Some stmt when Cil.isFloatingType result ->
           let at_most (a : term) (b : term) = Logic_const.prel ~loc:e.eloc (Rle, a, b) in
           let divisor = if operation = Div then [ at_most (real "0x1p-500") (size right) ] else [] in
           let claim = Logic_const.pands (List.map (fun x -> at_most (size x) (real "0x1p500")) [ left; right ] @ divisor) in
           Annotations.add_assert emitter ~kf stmt { claim with pred_name = [ "no_overflow" ] }
       | CastE (target, _), _ when Cil.isFloatingType target -> Self.warning "%a converts to floating point" Kernel_function.pretty kf
       | _ -> ());
      Cil.DoChildren
  end in
  ignore (Visitor.visitFramacKf visitor kf)

(* Qed, WP's simplifier, would work out an operation on two constants as IEEE does. A goal that it closed
   in that way might be false of real numbers, for which the proof of the values relies on it. *)
let forbid_folding () : unit =
  let rollback = Wp.Cfloat.(configure Float) in
  let open Wp.Cfloat in
  let double = Wp.Ctypes.Float64 in
  let x = Wp.Lang.F.(e_var (fresh (pool ()) t64)) in
  let subtraction = match Wp.Lang.F.repr (fsub double x x) with Qed.Logic.Fun (f, _) -> f | _ -> assert false in
  List.iter (fun operation -> Wp.Lang.F.QED.set_builtin ~force:true operation (fun _ -> raise Not_found))
    [ flt_add double; subtraction; flt_mul double; flt_div double; flt_of_real double; flt_of_real Wp.Ctypes.Float32 ];
  rollback ()

(** What Frama-C has read *)

let callees (kf : kernel_function) : string list =
  let found = ref [] in
  let visitor = object
    inherit Visitor.frama_c_inplace
    method! vvrbl (v : varinfo) : varinfo Cil.visitAction =
      if Cil.isFunctionType v.vtype then found := v.vname :: !found;
      Cil.SkipChildren
  end in
  ignore (Visitor.visitFramacKf visitor kf);
  List.sort_uniq compare !found

(* All that WP's typed model takes from the machine. *)
let integer_range (kind : ikind) : string =
  Printf.sprintf "%s: %d %b" (show Printer.pp_ikind kind) (Cil.bitsSizeOfInt kind) (Cil.isSigned kind)

let integers (visit : Visitor.frama_c_visitor -> unit) : string list =
  let found = ref [] in
  let rec note (t : typ) : unit = match Cil.unrollType t with
    | TInt (kind, _) | TEnum ({ ekind = kind }, _) -> found := integer_range kind :: !found
    | TPtr (inner, _) | TArray (inner, _, _) -> note inner
    | _ -> () in
  visit (object
    inherit Visitor.frama_c_inplace
    method! vtype (t : typ) : typ Cil.visitAction = note t; Cil.DoChildren
    method! vexpr (e : exp) : exp Cil.visitAction =
      note (Cil.typeOf e);
      (match e.enode with SizeOf _ | SizeOfE _ | AlignOf _ | AlignOfE _ -> found := show Printer.pp_exp (Cil.constFold true e) :: !found | _ -> ());
      Cil.DoChildren
  end);
  List.sort_uniq compare !found

(* WP assumes such a precondition in the body and asks nothing of the callers, so no claim would stay open. *)
let refuse_admitted_preconditions (kf : kernel_function) : unit =
  let admitted (behavior : funbehavior) = List.exists (fun clause -> clause.ip_content.tp_kind = Admit) behavior.b_requires in
  if List.exists admitted (Annotations.funspec ~populate:false kf).spec_behavior then
    Self.warning "%a admits a precondition" Kernel_function.pretty kf

let describe_function (kf : kernel_function) : string * Json.t =
  refuse_admitted_preconditions kf;
  let declare (v : varinfo) = show Printer.pp_typ v.vtype ^ " " ^ v.vname in
  let head = show Printer.pp_typ (Kernel_function.get_return_type kf) :: List.map declare (Kernel_function.get_formals kf) in
  let body = if Kernel_function.is_definition kf then show Printer.pp_block (Kernel_function.get_definition kf).sbody else "" in
  Kernel_function.get_name kf,
  `Assoc [ "contract", `String (String.concat ", " head ^ show Printer.pp_funspec (Annotations.funspec ~populate:false kf));
           "body", `String body; "callees", strings (callees kf);
           "integers", strings (integers (fun visitor -> ignore (Visitor.visitFramacKf visitor kf))) ]

(* Whatever stands outside the functions and gives a name a meaning. An opaque symbol has none. *)
let rec meanings (annotation : global_annotation) : string list =
  match annotation with
  | Daxiomatic (_, parts, _, _) -> List.concat_map meanings parts
  | Dfun_or_pred ({ l_body = LBnone }, _) | Dtype ({ lt_def = None }, _) -> []
  | _ -> [ show Printer.pp_global_annotation annotation ]

let floating_constants () : string list =
  let found = ref [] in
  let visitor = object
    inherit Visitor.frama_c_inplace
    method! vexpr (e : exp) : exp Cil.visitAction =
      (match e.enode with Const (CReal (_, _, Some text)) -> found := text :: !found | _ -> ());
      Cil.DoChildren
  end in
  Visitor.visitFramacFileSameGlobals visitor (Ast.get ());
  List.sort_uniq compare !found

let describe_program () : (string * Json.t) list =
  let globals = (Ast.get ()).globals in
  let ranges (g : global) = String.concat ", " (integers (fun visitor -> ignore (Visitor.visitFramacGlobal visitor g))) in
  let data = function GCompTag _ | GEnumTag _ | GVar _ as g -> [ show Printer.pp_global g ^ ranges g ] | _ -> [] in
  let logic = function GAnnot (annotation, _) as g -> List.map (fun text -> text ^ ranges g) (meanings annotation) | _ -> [] in
  let stated (is_axiom : bool) : string list =
    Property_status.fold (fun property list -> match property with
      | IPLemma { il_name; il_pred } when (il_pred.tp_kind = Admit) = is_axiom -> il_name :: list
      | _ -> list) [] |> List.sort compare in
  [ "constants", strings (floating_constants ()); "axioms", strings (stated true); "lemmas", strings (stated false);
    "functions", `Assoc (Globals.Functions.fold (fun kf list -> describe_function kf :: list) []);
    "data", strings (List.concat_map data globals); "logic", strings (List.concat_map logic globals) ]

(** The goals *)

let goals () : Wp.Wpo.t list =
  let list = ref [] in
  Wp.Wpo.iter_on_goals (fun goal -> list := goal :: !list);
  List.rev !list

let goal_name (goal : Wp.Wpo.t) : string = Wp.WpPropId.get_propid goal.po_pid

let closed_by (goal : Wp.Wpo.t) : Wp.VCS.prover option =
  List.find_map (fun (prover, result) -> if Wp.VCS.is_valid result then Some prover else None) (Wp.Wpo.get_results goal)

(* Each goal meets Qed and then the provers in turn, until one closes it. A smoke test meets only one prover. *)
let prove () : unit =
  let provers = Wp.VCS.Qed :: List.filter_map Wp.VCS.parse_prover (String.split_on_char ',' (Provers.get ())) in
  let given_up = ref false in
  let rec attempt (goal : Wp.Wpo.t) (left : Wp.VCS.prover list) : unit Task.task =
    match left with
    | _ when !given_up || closed_by goal <> None -> Task.nop
    | [] -> given_up := Hasty.get () && not (Wp.Wpo.is_smoke_test goal); Task.nop
    | prover :: others ->
        Task.bind (Wp.Prover.prove goal prover) (fun _ -> attempt goal (if Wp.Wpo.is_smoke_test goal && prover <> Wp.VCS.Qed then [] else others))
  in
  let server = Wp.VC.server () in
  List.iter (fun goal -> Task.spawn server (Task.thread (Task.later (attempt goal) provers))) (goals ());
  Task.launch server

let describe_goal (goal : Wp.Wpo.t) : Json.t =
  let name = function Wp.VCS.Why3 _ as prover -> List.hd (String.split_on_char ':' (Wp.VCS.name_of_prover prover)) | _ -> "Qed" in
  `Assoc [ "name", `String (goal_name goal); "prover", `String (Option.fold ~none:"" ~some:name (closed_by goal)) ]

(* All that Frama-C holds to be true somewhere needs a proof, but for these. A function's `requires` is
   claimed at each call instead. *)
let is_claim (property : Property.t) : bool =
  match property with
  | IPPredicate { ip_kind = PKRequires _ | PKAssumes _; ip_kinstr = Kglobal }
  | IPBehavior _ | IPAxiomatic _ | IPReachable _ | IPFrom _ | IPExtended _ | IPOther _ -> false
  | _ -> true

let describe_claim (property : Property.t) : Json.t =
  let kf = Property.get_kf property in
  let rec position (stmt : stmt) = function [] -> 0 | s :: rest -> if s == stmt then 1 else 1 + position stmt rest in
  let place = match kf, Property.get_kinstr property with
    | Some kf, Kstmt stmt -> position stmt (Kernel_function.get_definition kf).sallstmts
    | _ -> 0 in
  let kind = match property with
    | IPAssigns _ -> "assigns"
    | IPCodeAnnot { ica_ca } when Alarms.find ica_ca <> None -> "run-time check"
    | _ -> "clause" in
  let text = match property with
    | IPPropertyInstance { ii_ip } -> show Property.pretty ii_ip
    | _ -> show Property.pretty property in
  let behavior = match Property.get_behavior property with Some b -> b.b_name | None -> "" in
  let emitters = match Property_status.get property with
    | Best (True, by) -> List.map (fun (e : Property_status.emitter_with_properties) -> Emitter.Usable_emitter.get_name e.emitter) by
    | _ -> [] in
  `Assoc [ "function", `String (match kf with Some kf -> Kernel_function.get_name kf | None -> "");
           "name", `String (Property.Names.get_prop_name_id property); "kind", `String kind;
           "text", `String (Printf.sprintf "%d %s %s" place behavior text); "by", strings emitters;
           "goals", `List (List.map describe_goal (Wp.Wpo.goals_of_property property)) ]

let program : (string * Json.t) list ref = ref []

let before_wp (_ : file) : unit =
  program := describe_program ();
  Globals.Functions.iter demand_termination;
  if Ranges.get () then Globals.Functions.iter demand_ranges;
  if Reals.get () then Globals.Functions.iter demand_divisors else forbid_folding ()

let after_wp () : unit =
  Ast.compute ();
  (* WP leaves the lemmas out as soon as it is told to skip a function. *)
  if Lemmas.get () then
    Property_status.fold (fun p list -> match p with IPLemma _ -> p :: list | _ -> list) []
    |> List.iter (fun lemma -> ignore (Wp.VC.generate_ip lemma));
  let claims = if Provers.get () = "" then [] else begin
    Shortcuts.drop_implied_smoke_tests (goals ());
    prove ();
    Globals.Functions.iter Statuses_by_call.setup_all_preconditions_proxies;
    Property_status.fold (fun p list -> if is_claim p then p :: list else list) []
  end in
  let smoke = List.filter Wp.Wpo.is_smoke_test (goals ()) in
  Json.save_file (Report.get ())
    (`Assoc (("claims", `List (List.map describe_claim claims)) :: ("smoke", `List (List.map describe_goal smoke)) :: !program))

let () =
  Frontc.add_syntactic_transformation (fun file -> if Bare.get () then Shortcuts.without_inner_contracts file else file);
  Ast.apply_after_computed (fun file -> if Report.is_set () then before_wp file);
  Db.Main.extend (fun () -> if Report.is_set () then after_wp ())
