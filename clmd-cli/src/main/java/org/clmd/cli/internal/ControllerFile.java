package org.clmd.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.InvalidInputException;
import org.clmd.core.control.LinearController;
import org.clmd.core.control.Regulator;
import org.clmd.core.model.Plant;
import org.jspecify.annotations.Nullable;

/**
 * The field {@code controller} of what {@code lqr --json} prints, which other commands read back.
 */
final class ControllerFile {
  static final String FIELD = "controller";

  /** Several times what the largest design takes. */
  private static final int MAX_BYTES = 32 << 20;

  private static final List<String> MATRICES = List.of("a", "b", "c", "d");
  private static final Gson GSON = new Gson();

  private ControllerFile() {}

  static JsonObject json(Regulator regulator, Plant plant) {
    JsonObject result = new JsonObject();
    result.addProperty("period", regulator.controller().period());
    result.add("readings", Formats.json(plant.readings()));
    result.add("target", Formats.json(regulator.point().reading()));
    result.add("trimInput", Formats.json(regulator.point().input()));
    double[][][] matrices = regulator.controller().matrices();
    for (int i = 0; i < matrices.length; i++) {
      result.add(MATRICES.get(i), Formats.json(matrices[i]));
    }
    return result;
  }

  static LinearController read(Path path, Plant plant) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new JsonParseException("it is over " + (MAX_BYTES >> 20) + " MB");
      }
      JsonObject own =
          field(GSON.fromJson(new String(bytes, UTF_8), JsonObject.class), FIELD, JsonObject.class);
      List<String> readings = Arrays.asList(field(own, "readings", String[].class));
      if (!readings.equals(plant.readings())) {
        throw new InvalidInputException(
            path + " reads " + readings + ", but the model gives " + plant.readings());
      }
      return LinearController.of(
          plant,
          field(own, "target", double[].class),
          field(own, "trimInput", double[].class),
          field(own, "period", Double.class),
          MATRICES.stream().map(name -> matrix(own, name)).toArray(double[][][]::new));
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot read "
              + path
              + (Files.exists(path) ? ": " + e.getMessage() : ": there is no such file"),
          e);
    } catch (JsonParseException | IllegalArgumentException e) {
      throw new InvalidInputException(
          path
              + " is not what clmd lqr --json prints: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  private static double[][] matrix(JsonObject object, String name) {
    double[][] rows = field(object, name, double[][].class);
    if (Arrays.asList(rows).contains(null)) {
      throw new JsonParseException("a row of '" + name + "' is null");
    }
    return rows;
  }

  private static <T> T field(@Nullable JsonObject object, String name, Class<T> type) {
    JsonElement value = object == null ? null : object.get(name);
    if (value == null || value.isJsonNull()) {
      throw new JsonParseException("it has no field '" + name + "'");
    }
    return GSON.fromJson(value, type);
  }
}
