-- Makes wrk post the file named by its first argument.
function init(args)
  wrk.method = "POST"
  wrk.body = assert(io.open(args[1])):read("*a")
end
