(* Work that Frama-C and Why3 would do in vain, and how inside_frama_c.ml spares them it. None of this adds a hypothesis. *)

(* Frama-C sets a small young heap, whatever OCAMLRUNPARAM says, and scans every plug-in each time that it is full. *)
let () = Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20 }; Printexc.record_backtrace false

(* A driver's `remove` leaves a note in the task for each fact. Every later step of Why3 copies those notes, in a time
   that grows as the square of their number. This step carries them out at once, and drops them. *)
let () =
  let open Why3 in
  let copy (removed : Decl.Spr.t) (head : Task.task_hd) (task : Task.task) : Task.task =
    match head.task_decl.td_node with
    | Meta (meta, _) when Theory.meta_equal meta Printer.meta_remove_prop -> task
    | Decl { d_node = Dprop ((Paxiom | Plemma), name, _) } when Decl.Spr.mem name removed -> task
    | _ -> Task.add_tdecl task head.task_decl in
  Trans.register_transform "remove_now" ~desc:"Drops the facts that the driver removes."
    (Trans.on_tagged_pr Printer.meta_remove_prop (fun removed -> Trans.fold (copy removed) None))

(* WP would have Why3 read every library anew for each function. *)
let () =
  let open Why3 in
  let known = Hashtbl.create 16 in
  let read (env : Env.env) (path : Env.pathname) (file : string) (channel : in_channel) : Pmodule.mlw_file =
    if not (Hashtbl.mem known file) then Hashtbl.add known file (Lexer.read_channel env path file channel);
    Hashtbl.find known file in
  Env.register_format Pmodule.mlw_language "whyml-once" [ "mlw" ] read ~desc:"WhyML, read only once"

(* If every path to one statement passes another, a contradiction at that other is one at the first too. So only the last
   smoke test along each path is needed. *)
let drop_implied_smoke_tests (goals : Wp.Wpo.t list) : unit =
  let place (goal : Wp.Wpo.t) = match Wp.WpPropId.unreachable_if_valid goal.po_pid with
    | OLStmt (kf, stmt) when Wp.Wpo.is_smoke_test goal -> Some (goal, kf, stmt)
    | _ -> None in
  let tests = List.filter_map place goals in
  tests |> List.iter (fun (goal, kf, stmt) ->
    if List.exists (fun (_, other, later) -> other == kf && later != stmt && Dominators.dominates stmt later) tests then Wp.Wpo.remove goal)

(* Eva needs the contracts in the headers. It would spend a third of its time on those of the loops and the other functions. *)
let without_inner_contracts (file : Cabs.file) : Cabs.file =
  let visitor = object
    inherit Cabsvisit.nopCabsVisitor
    method! vdef (definition : Cabs.definition) : Cabs.definition list Cil.visitAction =
      match definition with
      | FUNDEF (_, name, body, first, last) -> Cil.ChangeDoChildrenPost ([ FUNDEF (None, name, body, first, last) ], Fun.id)
      | _ -> Cil.SkipChildren
    method! vstmt (stmt : Cabs.statement) : Cabs.statement list Cil.visitAction =
      let stmt_node : Cabs.raw_statement = match stmt.stmt_node with
        | FOR (_, start, test, step, body, place) -> FOR ([], start, test, step, body, place)
        | WHILE (_, test, body, place) -> WHILE ([], test, body, place)
        | other -> other in
      Cil.ChangeDoChildrenPost ([ { stmt with stmt_node } ], Fun.id)
  end in
  Cabsvisit.visitCabsFile visitor file
