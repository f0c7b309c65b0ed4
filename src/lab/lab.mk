# The lab: one page that runs the plain build, as the lessons do, in a browser.
.PHONY: lab

NEEDS_lab := clang lld wasi-libc libclang-rt-dev-wasm32 python3
LAB_CALLS := codls_mb02qd codls_workspace_size codls_fit codls_bound calloc free

lab: $(BUILD)/lab.html ## Make build/lab.html, which runs the library in a browser

$(BUILD)/lab.wasm: src/codls.h $(wildcard $(foreach part,core bound lib lib/*,src/$(part)/*.[ch])) src/lab/lab.mk | $(AFTER_DEPS)
	@mkdir -p $(@D)
	clang --target=wasm32-wasi -O2 $(EXACT) -DCODLS_PLAIN $(LIB_SOURCES) -nostartfiles -Wl,--no-entry,--strip-all \
	    $(LAB_CALLS:%=-Wl,--export=%) -o $@

$(BUILD)/lab.html: $(BUILD)/lab.wasm $(wildcard src/lab/* docs/examples/*)
	$(PYTHON) src/lab/assemble.py $< > $@
