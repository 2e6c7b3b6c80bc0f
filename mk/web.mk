# The assembler builds the page's files into the program, which neither -MMD nor ccache sees.

$(BUILD)/src/net/outputs/http/assets.o: $(wildcard web/*)
$(BUILD)/src/net/outputs/http/assets.o: export CCACHE_DISABLE = 1
