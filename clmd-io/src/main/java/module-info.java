/** Data files in, model files in and out, laws from text, and exports. */
module org.clmd.io {
  requires transitive org.clmd.core;
  requires ch.randelshofer.fastdoubleparser;
  requires de.siegmar.fastcsv;
  requires io.jhdf;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel.reader;
  requires org.slf4j; // For jHDF, which cannot ask for it.
  requires us.hebi.matlab.mat.mfl.core;

  exports org.clmd.io;
}
