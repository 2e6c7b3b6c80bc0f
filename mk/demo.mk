# A simulated receiver, a private broker and the gateway: for ten fixes, or until Ctrl-C.

.PHONY: demo demo-live

# A second make, because the first one looked for the libraries before they were installed.
demo demo-live:
	@scripts/install-packages build demo
	@$(MAKE) --no-print-directory $(JOBS) -s all
	@$(PYTHON) scripts/demo.py $(BUILD)/navgate $(if $(filter demo-live,$@),--live)
