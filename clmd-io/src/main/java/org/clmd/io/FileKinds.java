package org.clmd.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.clmd.io.internal.array.ArrayTable;
import org.clmd.io.internal.array.Hdf5File;
import org.clmd.io.internal.array.Mat4File;
import org.clmd.io.internal.array.Mat5File;
import org.clmd.io.internal.array.NumPyFile;
import org.clmd.io.internal.table.CellTable;
import org.clmd.io.internal.table.Dialect;
import org.clmd.io.internal.table.Memory;
import org.clmd.io.internal.table.Table;

/** Tells a file's kind from its first bytes, whatever it is called. */
final class FileKinds {
  private static final int SNIFF = 1024;

  /** The most that a compressed text file may unpack to. */
  private static final long MAX_UNPACKED = 1L << 34;

  private record Unread(String start, String kind, String remedy) {}

  private static final String AS_CSV = "export it as CSV";

  /** The kinds that users bring and that are not read. A start is a regular expression. */
  private static final List<Unread> UNREAD =
      List.of(
          new Unread(
              "\320\317\021\340", "an old or encrypted Excel file", "save it as xlsx or CSV"),
          new Unread(
              "PAR1", "a Parquet file", pandas("read_parquet(FILE)") + ", or fit it on Spark"),
          new Unread("ARROW1", "an Arrow or Feather file", pandas("read_feather(FILE)")),
          new Unread("\200[\002-\005]", "a Python pickle", pandas("read_pickle(FILE)")),
          new Unread(
              "\\s*(\\[\\s*([\\[{]|-?[\\d.]+\\s*,)|\\{\\s*\"(?![^\\n]*}\\s*\\n\\s*[^\\s{]))",
              "JSON",
              pandas("read_json(FILE)") + ", with lines=True if it has an object on each line"),
          new Unread(
              "(?i)\\s*<(\\?xml|html|!doctype)",
              "XML or HTML",
              "open it in a spreadsheet and save it as xlsx or CSV"),
          new Unread(
              "TDSm",
              "a LabVIEW TDMS file",
              "convert it with npTDMS: TdmsFile(FILE).as_dataframe(time_index=True).to_csv('log.csv')"),
          new Unread(
              "#ROSBAG", "a ROS bag", "convert each topic with rostopic echo -b FILE -p TOPIC"),
          new Unread("\211MCAP", "an MCAP file", AS_CSV + ", as PlotJuggler can"),
          new Unread("ULog\001", "a PX4 log", "convert it with pyulog's ulog2csv"),
          new Unread(
              "SQLite format 3", "an SQLite database", "export a table with sqlite3 -header -csv"),
          new Unread("(MDF     |UnFinMF )", "an ASAM MDF file", AS_CSV + ", as asammdf can"),
          new Unread(
              "CDF[\001\002\005]",
              "a NetCDF file",
              "convert it with xarray.open_dataset(FILE).to_dataframe().to_csv('log.csv')"),
          new Unread("RIFF....WAVE", "a WAV file", "convert it with sox FILE log.dat"),
          new Unread("%PDF-", "a PDF document", "give the log that it was made from"),
          new Unread(
              "(BZh\\d1AY|\3757zXZ|\\(\265/\375|7z\274\257|Rar!\032|.{257}ustar)",
              "an archive other than gzip",
              "unpack it"));

  private FileKinds() {}

  private static String pandas(String call) {
    return "convert it with pandas." + call + ".to_csv('log.csv', index=False)";
  }

  static Table open(InputStream stream, String source, Dialect dialect) throws IOException {
    InputStream in = new BufferedInputStream(stream, 1 << 16);
    if (peek(in).startsWith("\037\213")) {
      in = new BufferedInputStream(gunzip(in), 1 << 16);
    }
    String head = peek(in);
    if (head.startsWith("MATLAB 7.3") || head.contains("\211HDF\r\n")) {
      return new ArrayTable(source, Hdf5File.read(Memory.whole(in)), dialect);
    }
    if (head.startsWith("\001IM", 125) || head.startsWith("\001\000MI", 124)) {
      return new ArrayTable(source, Mat5File.read(Memory.whole(in)), dialect);
    }
    if (Mat4File.begins(head)) {
      return new ArrayTable(source, Mat4File.read(Memory.whole(in)), dialect);
    }
    if (head.startsWith(NumPyFile.MAGIC)) {
      return new ArrayTable(source, NumPyFile.read(Map.of("", Memory.whole(in))), dialect);
    }
    if (head.startsWith("PK\003\004")) {
      return unzipped(Memory.unzip(Memory.whole(in)), source, dialect);
    }
    // Compiling the patterns costs start-up time, which a plain table need not pay.
    if (!startsAsTable(head)) {
      requireRead(head.startsWith("\357\273\277") ? head.substring(3) : head);
    }
    return CellTable.ofText(source, in, head, dialect);
  }

  private static boolean startsAsTable(String head) {
    return head.indexOf(0) < 0 && !head.isEmpty() && head.charAt(0) >= 'a' && head.charAt(0) <= 'z';
  }

  private static void requireRead(String head) throws IOException {
    for (Unread unread : UNREAD) {
      if (Pattern.compile(unread.start, Pattern.DOTALL).matcher(head).lookingAt()) {
        throw new IOException("it is " + unread.kind + "; " + unread.remedy);
      }
    }
  }

  private static Table unzipped(Map<String, byte[]> parts, String source, Dialect dialect)
      throws IOException {
    if (!parts.isEmpty() && parts.keySet().stream().allMatch(name -> name.endsWith(".npy"))) {
      return new ArrayTable(source, NumPyFile.read(parts), dialect);
    }
    if (parts.containsKey("content.xml") || parts.containsKey("xl/workbook.bin")) {
      throw new IOException("it is an OpenDocument or xlsb workbook; save it as xlsx or CSV");
    }
    if (!parts.containsKey("[Content_Types].xml")) {
      throw new IOException("it is a zip file, but neither xlsx nor npz; unpack it");
    }
    return CellTable.ofWorkbook(source, parts, dialect);
  }

  private static InputStream gunzip(InputStream in) throws IOException {
    return new GZIPInputStream(in, 1 << 16) {
      @Override
      public int read(byte[] buffer, int at, int length) throws IOException {
        if (inf.getBytesWritten() > MAX_UNPACKED) {
          throw new IOException("it unpacks to more than 16 GB");
        }
        return super.read(buffer, at, length);
      }
    };
  }

  private static String peek(InputStream in) throws IOException {
    in.mark(SNIFF);
    String head = new String(in.readNBytes(SNIFF), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }
}
