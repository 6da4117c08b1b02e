# Sourced by the other scripts: the system packages that Koma needs, and how to get them.

# To compile: a linker, and the headers for sound and gamepads.
BUILD_PACKAGES=(gcc libc6-dev pkg-config libasound2-dev libudev-dev)
# To draw, in software if there is no GPU, and to open a window on X11.
RUN_PACKAGES=(mesa-vulkan-drivers libvulkan1 libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1)
# For the tests: the GL backend; a display with a window manager and real input; HarfBuzz and
# fonts; a sound server and an encoder; Tiled's own renderer.
TEST_PACKAGES=(libegl1 libgl1-mesa-dri libgles2 xvfb xauth openbox xdotool x11-utils x11-xkb-utils procps
    libharfbuzz-bin fonts-dejavu-core fonts-lohit-deva fonts-noto-color-emoji
    pulseaudio pulseaudio-utils libasound2-plugins sox libsox-fmt-mp3 tiled)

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
