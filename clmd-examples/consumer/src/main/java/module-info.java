module org.example.consumer {
  requires org.clmd.core;
}
