-- The scenes in LÖVE, which batches ordinary draw calls by itself. `examples/stress/scene.rs` has the
-- same formulas.

local graphics, floor = love.graphics, math.floor
local counts = { empty = 0, sprites = 50000, textures = 20000, circles = 10000, text = 1000, mixed = 2000 }
local textures = {}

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
}

-- The default loop sleeps for a millisecond each frame, which would count against it.
function love.run()
    local name, holds = arg[2], arg[3] == "--hold"
    local disc = love.image.newImageData(16, 16)
    disc:mapPixel(function(x, y) return 1, 1, 1, (x * 2 - 15) ^ 2 + (y * 2 - 15) ^ 2 <= 256 and 1 or 0 end)
    for index = 0, 7 do textures[index] = graphics.newImage(disc) end
    local font = assert(io.open(os.getenv("STRESS_FONT"), "rb")):read("*a")
    graphics.setFont(graphics.newFont(love.filesystem.newFileData(font, "sans.ttf"), 16))
    io.stdout:setvbuf("line")

    local draw, frame, started = scenes[name], 0, 0
    return function()
        love.event.pump()
        graphics.clear(0, 0, 0, 1)
        for i = 0, counts[name] - 1 do draw(i, frame, place(i, frame)) end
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
