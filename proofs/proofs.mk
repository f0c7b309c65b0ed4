# The proofs. docs/soundness.md says what they show.
.PHONY: prove prove-eva prove-mutants prove-sample

NEEDS_prove         := $(NEEDS_lib) python3 frama-c-base ocaml why3 cvc4 cvc5 z3
NEEDS_prove-mutants := $(NEEDS_prove)
NEEDS_prove-sample  := $(NEEDS_prove)
prove prove-eva prove-mutants prove-sample: | $(AFTER_DEPS)

prove: $(if $(ONLY),,prove-eva) ## Prove the core with Frama-C and Why3; ONLY='f g.mlw' tries just those
	@$(PYTHON) proofs/scripts/prove.py $(BUILD)/proof $(ONLY)

prove-eva:
	@$(PYTHON) proofs/scripts/eva.py $(BUILD)/proof

prove-mutants: ## Plant defects and show the goal that each breaks; ONLY='1 2' picks some
	@$(PYTHON) proofs/scripts/mutants.py $(BUILD)/proof $(ONLY)

prove-sample: ## Make a seeded sample of mechanical edits, and list those that the proof passes
	@$(PYTHON) proofs/scripts/sample.py $(BUILD)/proof $(ONLY)
