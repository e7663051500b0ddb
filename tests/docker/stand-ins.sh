# shellcheck shell=bash
# Images made of this machine's own files, under the names of the public base images.

# make_root FOLDER
make_root() {
    mkdir -p "$1"/{etc,tmp,usr/{bin,lib,lib64,sbin}}
    chmod 1777 "$1/tmp"
    ln -s usr/bin usr/lib usr/lib64 usr/sbin "$1"
}

# copy_into FOLDER: copies the paths on standard input, but not what a folder holds.
copy_into() {
    tar --create --directory / --no-recursion --ignore-failed-read --warning=no-failed-read \
        --files-from <(sed 's|^/||') | tar --extract --directory "$1" --keep-directory-symlink
}

# files_of PACKAGE...: the files of these Debian packages and of all that they depend on.
files_of() {
    apt-cache depends --recurse --important --installed "$@" | grep '^[a-z]' |
        { xargs dpkg --listfiles 2>/dev/null || true; } | grep -E '^/(usr/)?(s?bin|lib|include)'
}

# import_root FOLDER IMAGE DOCKERFILE_LINE
import_root() {
    tar --create --directory "$1" . | docker import --change "$3" - "$2" >/dev/null
    rm -rf "$1"
}

# import_rust FOLDER IMAGE: a shell, a C compiler, Rust, and the crates of Cargo.lock.
import_rust() {
    make_root "$1"
    files_of dash gcc libc6-dev | copy_into "$1"
    ln -s gcc "$1/usr/bin/cc"
    mkdir -p "$1/usr/local/cargo"
    cp -a "$(rustc --print sysroot)"/{bin,lib} "$1/usr/local"
    cargo vendor --frozen --quiet "$1/vendor"
    printf '%s\n' 'source.crates-io.replace-with = "vendored"' \
        'source.vendored.directory = "/vendor"' >"$1/usr/local/cargo/config.toml"
    import_root "$1" "$2" 'ENV CARGO_HOME=/usr/local/cargo PATH=/usr/local/bin:/usr/bin'
}

# import_nginx FOLDER IMAGE
import_nginx() {
    make_root "$1"
    ldd /usr/sbin/nginx | grep -o '/[^ ]*' | xargs cp --parents --target-directory "$1" /usr/sbin/nginx
    import_root "$1" "$2" 'CMD ["/usr/sbin/nginx", "-e", "stderr", "-g", "daemon off;"]'
}
