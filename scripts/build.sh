# Shared by the launchers of a checkout, which set $root first.

# jars MODULE: prints the class path of a built module.
jars() {
  echo "$root/$1/target/$1.jar:$root/$1/target/lib/*"
}

# Only a build that ran to its end leaves the stamp, which has the time of its start.
is_current() {
  local target=$root/$1/target
  [ -f "$target/built" ] && [ -f "$target/$1.jar" ] && [ -d "$target/lib" ] && [ -z "$(
    find "$root"/pom.xml "$root"/clmd-{api,kernels,quadrature,core,io,examples,command,cli}/{pom.xml,src/main} \
      "$root/$1"/{pom.xml,src/main} -type f -newer "$target/built" | head -n 1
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
    target=$root/$1/target
    # Maven would take a file that was cut short for one that is up to date.
    if [ -f "$target/building" ]; then rm -rf "$root"/clmd-*/target/{classes,maven-status}; fi
    if [ ! -f "$target/built" ]; then
      rm -rf "$target/lib"
      set -- "$@" -Dmaven.jar.forceCreation
    fi
    mkdir -p "$target"
    rm -f "$target/built"
    touch "$target/building"
    if ! log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -Dassembly.skipAssembly \
      -pl "$@" -am package 2>&1 < /dev/null); then
      printf '%s\nerror: the build failed\n' "$log" >&2
      exit 2
    fi
    mv "$target/building" "$target/built"
  ) 9< "$root/pom.xml"
}
