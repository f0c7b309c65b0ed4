# The proofs. docs/soundness.md says what they show.
.PHONY: prove prove-eva prove-mutants

prove: $(if $(ONLY),,prove-eva) ## Prove the core with Frama-C and Why3; ONLY='f g.mlw' tries just those
	@$(PYTHON) proofs/prove.py $(BUILD)/proof $(ONLY)

prove-eva:
	@$(PYTHON) proofs/eva.py

prove-mutants: ## Plant defects and show the goal that each breaks; ONLY='1 2' picks some
	@$(PYTHON) proofs/mutants.py $(BUILD)/proof $(ONLY)
