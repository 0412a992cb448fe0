# Shared by the launchers of a checkout, which set $root first.

# jars MODULE: prints the class path of a built module.
jars() {
  echo "$root/$1/target/$1.jar:$root/$1/target/lib/*"
}

is_current() {
  local jar=$root/$1/target/$1.jar stamp=$root/$1/target/built
  # A jar that came out the same is not written again, so the stamp may be the newer.
  [ "$stamp" -nt "$jar" ] || stamp=$jar
  [ -f "$jar" ] && [ -d "$root/$1/target/lib" ] && [ -z "$(
    find "$root"/pom.xml "$root"/clmd-{api,kernels,quadrature,core,io,examples,command,cli}/{pom.xml,src/main} \
      "$root/$1"/{pom.xml,src/main} -type f -newer "$stamp" | head -n 1
  )" ]
}

# build MODULE [MAVEN OPTION...]: packages a module, unless it is newer than its sources.
build() {
  is_current "$1" && return
  if ! command -v mvn > /dev/null; then
    echo "error: cannot find mvn; a checkout needs Maven 3.8 or newer to build itself" >&2
    exit 2
  fi
  (
    # Commands that start together wait for one build.
    if command -v flock > /dev/null; then flock 9; fi
    is_current "$1" && exit
    echo "building $1; the first time, this downloads its libraries" >&2
    if ! log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -Dassembly.skipAssembly \
      -pl "$@" -am package 2>&1 < /dev/null); then
      printf '%s\nerror: the build failed\n' "$log" >&2
      exit 2
    fi
    touch "$root/$1/target/built"
  ) 9< "$root/pom.xml"
}
