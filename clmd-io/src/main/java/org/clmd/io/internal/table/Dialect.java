package org.clmd.io.internal.table;

import java.util.function.Consumer;
import org.clmd.io.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * What settles the doubts that a file leaves. What the user gave holds throughout; what a model
 * remembers counts only where the file itself does not tell.
 *
 * @param decimal the decimal mark, or 0
 */
public record Dialect(
    char decimal,
    char rememberedDecimal,
    @Nullable DateOrder dates,
    @Nullable DateOrder rememberedDates,
    Consumer<String> warnings) {}
