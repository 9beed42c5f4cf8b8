/* Any bytes are a run that can be listed and drawn, or are refused by name. No change would get
 * past gzip's checksum, so the bytes are tried as the stream's contents too. */
#include "run/run-file.h"

#include "fuzz.h"
#include "methods/methods.h"
#include "plot/export.h"
#include "run/csv.h"
#include "run/json.h"

static void use(const PsRun *run, size_t chance)
{
    static PsPainter *painter;
    PsScene scene = {ps_run_model(run), ps_run_trace(run)};
    g_bytes_unref(ps_json_result(ps_run_result(run), scene.model, ps_run_settings(run)));
    g_bytes_unref(ps_csv_steps(scene.trace, scene.model));

    painter = painter != NULL ? painter : ps_painter_new();
    scene.step = (int)(chance / PS_VIEW_COUNT % ps_trace_length(scene.trace));
    ps_map_free(ps_figure_map(painter, &scene,
                              &(PsViewport){chance % PS_VIEW_COUNT, .follow = chance % 3 == 0}));
}

static void try_file(GBytes *bytes)
{
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(bytes);
    g_autoptr(GError) error = NULL;
    g_autoptr(PsRun) run = ps_run_file_decode(stream, "fuzz.psrun", ps_methods_find, &error);
    if (run != NULL)
        use(run, g_bytes_hash(bytes));
    else
        g_assert_nonnull(strstr(error->message, "fuzz.psrun"));
}

static GBytes *wrap(const uint8_t *data, size_t size)
{
    static const char heading[] = PS_RUN_FILE_SIGNATURE "1\n";
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, 0);
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(gzip));
    g_output_stream_write_all(memory, heading, strlen(heading), NULL, NULL, NULL);
    g_output_stream_write_all(stream, data, size, NULL, NULL, NULL);
    g_output_stream_close(stream, NULL, NULL);
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bare = g_bytes_new_static(data, size);
    g_autoptr(GBytes) wrapped = wrap(data, size);
    try_file(bare);
    try_file(wrapped);
    return 0;
}
