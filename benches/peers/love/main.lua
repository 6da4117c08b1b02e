-- The scenes in LÖVE, which batches ordinary draw calls by itself. `examples/stress/scene.rs` has the
-- same formulas.

local graphics, floor = love.graphics, math.floor
local counts = { empty = 0, sprites = 50000, textures = 20000, circles = 10000, text = 1000, mixed = 2000,
    sorted = 20000, sheets = 10000, polygons = 5000, trails = 1000, blends = 5000, uniforms = 2000, clips = 2000,
    cyrillic = 1000 }
local textures, points, items = {}, {}, {}
local corner, flash

local FLASH = [[
uniform float amount;
vec4 effect(vec4 tint, Image image, vec2 uv, vec2 pixel) {
    vec4 color = Texel(image, uv) * tint;
    return vec4(mix(color.rgb, vec3(1.0), amount), color.a);
}]]

local function place(i, f)
    graphics.setColor((128 + i % 128) / 255, (255 - i % 100) / 255, 200 / 255, 1)
    return (37 * i + 3 * f) % 1264 + 8, (91 * i + floor(i / 704) + 2 * f) % 704 + 8
end

local function sprite(texture, i, f, x, y)
    graphics.draw(textures[texture], x, y, i % 628 * 0.01 + 0.02 * f, 1, 1, 8, 8)
end

local function label(i, f, x, y)
    graphics.print("Score " .. 7 * i + f, x, y)
end

local scenes = {
    sprites = function(i, f, x, y) sprite(0, i, f, x, y) end,
    textures = function(i, f, x, y) sprite(i % 8, i, f, x, y) end,
    circles = function(_, _, x, y) graphics.circle("fill", x, y, 8) end,
    text = label,
    mixed = function(i, f, x, y)
        sprite(i % 8, i, f, x, y)
        graphics.rectangle("fill", x - 8, y - 12, 16, 3)
        graphics.circle("fill", x + 12, y, 4)
        label(i, f, x, y)
    end,
    sheets = function(i, f, x, y)
        graphics.draw(textures[i % 8], corner, x, y, i % 628 * 0.01 + 0.02 * f, 1, 1, 8, 8)
    end,
    polygons = function(i, f, x, y)
        for p = 0, 5 do
            local angle = i % 628 * 0.01 + 0.02 * f + p * math.pi / 3
            points[2 * p + 1], points[2 * p + 2] = x + 8 * math.cos(angle), y + 8 * math.sin(angle)
        end
        graphics.polygon("fill", points)
    end,
    trails = function(i, f, x, y)
        for p = 0, 19 do
            points[2 * p + 1], points[2 * p + 2] = x + 4 * p, y + 6 * math.sin(i % 628 * 0.01 + 0.02 * f + p / 2)
        end
        graphics.line(points)
    end,
    blends = function(i, f, x, y)
        graphics.setBlendMode(i % 2 == 1 and "add" or "alpha")
        sprite(0, i, f, x, y)
    end,
    uniforms = function(i, f, x, y)
        flash:send("amount", i % 100 / 100)
        sprite(0, i, f, x, y)
    end,
    clips = function(i, f, x, y)
        graphics.setScissor(x - 6, y - 6, 12, 12)
        sprite(0, i, f, x, y)
    end,
    cyrillic = function(i, f, x, y) graphics.print("Счёт " .. 7 * i + f, x, y) end,
}

local function is_higher(a, b)
    return a.y < b.y
end

local function draw_sorted(count, f)
    for i = 0, count - 1 do
        items[i + 1] = items[i + 1] or {}
        items[i + 1].i, items[i + 1].y = i, (91 * i + floor(i / 704) + 2 * f) % 704
    end
    table.sort(items, is_higher)
    for _, item in ipairs(items) do sprite(0, item.i, f, place(item.i, f)) end
end

-- The default loop sleeps for a millisecond each frame, which would count against it.
function love.run()
    local name, holds = arg[2], arg[3] == "--hold"
    local count, side = tonumber(arg[3]) or counts[name], name == "sheets" and 1024 or 16
    corner, flash = graphics.newQuad(0, 0, 16, 16, side, side), graphics.newShader(FLASH)
    graphics.setShader(name == "uniforms" and flash or nil)
    graphics.setLineWidth(3)
    local disc = love.image.newImageData(side, side)
    disc:mapPixel(function(x, y) return 1, 1, 1, (x * 2 - 15) ^ 2 + (y * 2 - 15) ^ 2 <= 256 and 1 or 0 end)
    for index = 0, 7 do textures[index] = graphics.newImage(disc) end
    local font = assert(io.open(os.getenv("STRESS_FONT"), "rb")):read("*a")
    graphics.setFont(graphics.newFont(love.filesystem.newFileData(font, "sans.ttf"), 16))
    io.stdout:setvbuf("line")

    local draw, frame, started = scenes[name], 0, 0
    return function()
        love.event.pump()
        graphics.clear(0, 0, 0, 1)
        if name == "sorted" then
            draw_sorted(count, frame)
        else
            for i = 0, count - 1 do draw(i, frame, place(i, frame)) end
        end
        graphics.setScissor()
        graphics.present()
        frame = holds and 0 or frame + 1
        if frame == 5 then
            print("Timing 30 frames. The mean, in ms:")
            started = love.timer.getTime()
        elseif frame == 35 then
            print(string.format("%.3f", (love.timer.getTime() - started) * 1000 / 30))
            return 0
        end
    end
end
