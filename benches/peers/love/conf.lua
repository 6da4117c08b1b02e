function love.conf(t)
    t.window.width, t.window.height = 1280, 720
    t.window.vsync, t.window.msaa = 0, 0
    t.modules.audio = false
end
