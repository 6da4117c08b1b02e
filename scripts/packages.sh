# Sourced by the other scripts: the system packages that Koma needs, and how to get them.

# To compile: a linker, and the headers for sound and gamepads.
BUILD_PACKAGES=(gcc libc6-dev pkg-config libasound2-dev libudev-dev)
# To draw, in software if there is no GPU, and to open a window on X11.
RUN_PACKAGES=(mesa-vulkan-drivers libvulkan1 libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1)
# A display with a window manager and real input, and the GL backend.
DISPLAY_PACKAGES=(libegl1 libgl1-mesa-dri libgles2 xvfb xauth openbox xdotool x11-utils x11-xkb-utils procps)
# For the tests: HarfBuzz and fonts; a sound server and an encoder; Tiled's own renderer; a clipboard;
# Vulkan's validation layer; a session bus and the screen saver's timer.
TEST_PACKAGES=("${DISPLAY_PACKAGES[@]}" libharfbuzz-bin fonts-dejavu-core fonts-lohit-deva fonts-noto-color-emoji
    fonts-inter-variable pulseaudio pulseaudio-utils libasound2-plugins sox libsox-fmt-mp3 tiled xclip vulkan-validationlayers
    dbus-daemon dbus-bin xprintidle)
CROSS_PACKAGES=(rustc-web cargo-web rust-web-src)
# To stand in for other platforms: a Wayland compositor, a cross toolchain, Wine and browsers.
PLATFORM_PACKAGES=(imagemagick pulseaudio libasound2-plugins weston "${CROSS_PACKAGES[@]}"
    gcc-mingw-w64-x86-64 wine wine64 chromium firefox-esr pulseaudio-utils xclip zip unzip)
# For the benchmarks: the profiler, LÖVE, and what raylib builds with.
PEER_PACKAGES=(linux-perf python3 imagemagick fonts-dejavu-core pulseaudio libasound2-plugins love cmake make
    clang libclang-dev libx11-dev libxrandr-dev libxinerama-dev libxcursor-dev libxi-dev libgl1-mesa-dev)

# Installs those of the named Debian packages that are missing. Elsewhere it only names them.
need_packages() {
    [ "$(uname -s)" = Linux ] || return 0
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This needs your system's equivalents of these Debian packages: $*"
        return 0
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        case "$(dpkg-query -W -f='${Status}' "$package" 2>/dev/null)" in
            *"ok installed"*) ;;
            *) missing+=("$package") ;;
        esac
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing: ${missing[*]}"
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Mesa's Vulkan loader complains on stderr when this is unset, as it is in containers.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}"

# Outside the checkout, so that a fresh clone does not rebuild every dependency.
use_shared_target() {
    export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/koma/target}"
}

# Runs a command with a sound server of its own that plays to nowhere. ggez needs a device to start.
with_null_sound() (
    folder="$(mktemp -d)"
    export XDG_RUNTIME_DIR="$folder" PULSE_SERVER="unix:$folder/socket"
    HOME="$folder" pulseaudio -n --exit-idle-time=-1 --log-level=0 -L module-null-sink \
        -L "module-native-protocol-unix socket=$folder/socket auth-anonymous=1" 2>/dev/null &
    trap 'kill $!; wait; rm -rf "$folder"' EXIT
    until [ -S "$folder/socket" ]; do sleep 0.1 && kill -0 $!; done
    "$@"
)

# Where rustup cannot add a target, Debian's toolchain stands in: it comes with the standard library's
# source, so it can build for any.
use_toolchain_for() {
    if rustup target list --installed | grep -qx "$1" || timeout 120 rustup target add "$1" 2>/dev/null; then
        return 0
    fi
    need_packages "${CROSS_PACKAGES[@]}"
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$(rustc --print target-libdir)/../bin/rust-lld"
    export CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER CARGO_TARGET_DIR="$CARGO_TARGET_DIR/cross"
}
