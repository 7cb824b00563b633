// A module that lets scripts drive the C API. It is compiled against the
// reference's headers, so it also checks the ABI.
//
// probe.run(program, ...) runs steps such as "pushinteger 7; settop 1" in its own
// frame, and returns the whole stack. What a function returns is pushed.

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

static int run_steps(lua_State *L, const char *program);

// next_word moves past a word of the program, and copies it to one of a few buffers.
static const char *next_word(const char **program) {
	static char words[8][128];
	static int turn;
	char *word = words[turn++ % 8];
	*program += strspn(*program, " ;\n\t");
	size_t length = strcspn(*program, " ;\n\t");
	snprintf(word, sizeof words[0], "%.*s", (int)length, *program);
	*program += length;
	return word;
}

// next_int also reads R as the registry, and U1 as an upvalue.
static int next_int(const char **program) {
	const char *word = next_word(program);
	return *word == 'R' ? LUA_REGISTRYINDEX : *word == 'U' ? lua_upvalueindex(atoi(word + 1)) : atoi(word);
}

// lasting returns a copy of the rest of a program, for a continuation.
static lua_KContext lasting(const char *program) { return (lua_KContext)strdup(program); }

static int go_on(lua_State *L, int status, lua_KContext rest) {
	lua_pushfstring(L, "continued:%d", status);
	return run_steps(L, (const char *)rest);
}

static int run_upvalue(lua_State *L) { return run_steps(L, lua_tostring(L, lua_upvalueindex(1))); }

static int run(lua_State *L) {
	char program[1024];
	snprintf(program, sizeof program, "%s", luaL_checkstring(L, 1));
	lua_remove(L, 1);
	return run_steps(L, program);
}

static void push_info(lua_State *L, lua_Debug *ar) {
	lua_pushfstring(L, "%s|%s|%s|%s|%d|%d-%d|%d,%d,%d,%d|%d", ar->short_src, ar->what, ar->namewhat, ar->name, ar->currentline,
	                ar->linedefined, ar->lastlinedefined, ar->nups, ar->nparams, ar->isvararg, ar->istailcall != 0,
	                ar->srclen == strlen(ar->source));
}

static const char *read_pieces(lua_State *L, void *index, size_t *size) {
	lua_pushvalue(L, *(int *)index);
	lua_call(L, 0, 1);
	lua_setfield(L, LUA_REGISTRYINDEX, "piece");
	lua_getfield(L, LUA_REGISTRYINDEX, "piece");
	const char *piece = lua_tolstring(L, -1, size);
	lua_pop(L, 1);
	return piece;
}

static int write_piece(lua_State *L, const void *piece, size_t size, void *file) { return fwrite(piece, 1, size, file) != size; }

static void dump(lua_State *L, int strip) {
	char *chunk;
	size_t size;
	FILE *file = open_memstream(&chunk, &size);
	int status = lua_dump(L, write_piece, file, strip);
	fclose(file);
	lua_pushinteger(L, status);
	lua_pushlstring(L, chunk, size);
	free(chunk);
}

// A C hook runs the program in the global "hook", with the event and the line in globals.
static void hook(lua_State *L, lua_Debug *ar) {
	lua_pushinteger(L, ar->event);
	lua_setglobal(L, "event");
	lua_getinfo(L, "l", ar);
	lua_pushinteger(L, ar->currentline);
	lua_setglobal(L, "line");
	lua_getglobal(L, "hook");
	const char *program = lua_tostring(L, -1);
	lua_pop(L, 1);
	if (strcmp(program, "yield") == 0)
		lua_yield(L, 0);
	else
		run_steps(L, program);
}

static void print_warning(void *prefix, const char *piece, int more) { printf("%s%s%s", (char *)prefix, piece, more ? "" : "\n"); }

#define STEP(name, action) if (strcmp(step, #name) == 0) { action; continue; }
#define WORD (word = next_word(&program))
#define A (a = next_int(&program))
#define AB (A, b = next_int(&program))
#define ABC (AB, c = next_int(&program))
#define INT(call) lua_pushinteger(L, call)
#define TEXT(call) lua_pushstring(L, call)
#define POINTER(call) lua_pushlightuserdata(L, (void *)call)
#define VOID_A(name) STEP(name, (A, lua_##name(L, a)))
#define VOID_AB(name) STEP(name, (AB, lua_##name(L, a, b)))
#define INT_A(name) STEP(name, (A, INT(lua_##name(L, a))))
#define INT_AB(name) STEP(name, (AB, INT(lua_##name(L, a, b))))

static int run_steps(lua_State *L, const char *program) {
	lua_State *const home = L;
	static const char *const colours[] = {"red", "green", NULL};
	const char *step, *word;
	int a, b, c;
	lua_Debug ar;
	while (*(step = next_word(&program))) {
		VOID_A(settop) VOID_A(pushvalue) VOID_AB(copy) VOID_AB(rotate) INT_A(absindex) INT_A(checkstack)
		VOID_A(pushinteger) VOID_A(pushboolean) VOID_A(toclose) VOID_A(closeslot)
		STEP(gettop, INT(lua_gettop(L)))
		STEP(pushnil, lua_pushnil(L))
		STEP(pushstring, TEXT(WORD))
		STEP(pushthread, INT(lua_pushthread(L)))
		STEP(pushcclosure, (A, lua_pushcclosure(L, run_upvalue, a)))
		STEP(pushrun, lua_pushcfunction(L, run))

		INT_A(type) INT_A(isnumber) INT_A(isstring) INT_A(isinteger) INT_A(iscfunction) INT_A(isuserdata) INT_A(toboolean)
		STEP(tointeger, (A, INT(lua_tointegerx(L, a, &b)), INT(b)))
		STEP(tonumber, (A, lua_pushnumber(L, lua_tonumberx(L, a, &b)), INT(b)))
		STEP(tostring, (A, TEXT(lua_tostring(L, a))))
		STEP(topointer, (A, POINTER(lua_topointer(L, a))))
		STEP(touserdata, (A, POINTER(lua_touserdata(L, a))))
		STEP(tocfunction, (A, lua_pushcfunction(L, lua_tocfunction(L, a))))
		STEP(callcfunction, { lua_CFunction f = lua_tocfunction(L, -1); lua_pop(L, 1); return f(L); })
		STEP(stringtonumber, INT(lua_stringtonumber(L, WORD)))

		VOID_A(arith) VOID_A(concat) VOID_A(len) INT_A(rawlen) INT_AB(rawequal)
		STEP(compare, (ABC, INT(lua_compare(L, a, b, c))))

		VOID_AB(createtable) INT_A(gettable) INT_A(rawget) INT_AB(geti) INT_AB(rawgeti) INT_A(next) INT_A(getmetatable)
		VOID_A(settable) VOID_A(rawset) VOID_AB(seti) VOID_AB(rawseti) VOID_A(setmetatable)
		INT_AB(getiuservalue) INT_AB(setiuservalue)
		STEP(getfield, (A, INT(lua_getfield(L, a, WORD))))
		STEP(setfield, (A, lua_setfield(L, a, WORD)))
		STEP(getglobal, lua_getglobal(L, WORD))
		STEP(setglobal, lua_setglobal(L, WORD))
		STEP(rawgetp, (A, INT(lua_rawgetp(L, a, colours))))
		STEP(rawsetp, (A, lua_rawsetp(L, a, colours)))
		STEP(newuserdata, (AB, memset(lua_newuserdatauv(L, a, b), 0xFF, a)))

		VOID_AB(call)
		STEP(pcall, (ABC, INT(lua_pcall(L, a, b, c))))
		STEP(callk, (AB, lua_callk(L, a, b, lasting(program), go_on)))
		STEP(pcallk, (ABC, INT(lua_pcallk(L, a, b, c, lasting(program), go_on))))
		STEP(yield, return lua_yield(L, A))
		STEP(yieldk, (A, lua_yieldk(L, a, lasting(program), go_on)))
		STEP(error, lua_error(L))
		STEP(return, return A)

		STEP(newthread, lua_newthread(L))
		STEP(enter, L = lua_tothread(L, A)) // the next steps work on that thread
		STEP(leave, (lua_xmove(L, home, A), L = home))
		STEP(give, (AB, lua_xmove(L, lua_tothread(L, a), b)))
		STEP(resume, (AB, a = lua_resume(lua_tothread(L, a), L, b, &c), INT(a), INT(a <= LUA_YIELD ? c : -1)))
		STEP(status, (A, INT(lua_status(lua_tothread(L, a)))))
		STEP(resetthread, (A, INT(lua_resetthread(lua_tothread(L, a)))))
		STEP(isyieldable, INT(lua_isyieldable(L)))
		STEP(getextra, INT(*(int *)lua_getextraspace(L)))
		STEP(setextra, *(int *)lua_getextraspace(L) = A)

		STEP(load, (A, INT(lua_load(L, read_pieces, &a, "=pieces", WORD))))
		STEP(loadstring, (A, INT(luaL_loadstring(L, lua_tostring(L, a)))))
		STEP(loadfile, (A, INT(luaL_loadfile(L, lua_tostring(L, a)))))
		STEP(dump, dump(L, A))
		STEP(gc, (ABC, INT(lua_gc(L, a, b, c, 0))))
		STEP(setwarnf, lua_setwarnf(L, print_warning, "+"))
		STEP(warning, (A, lua_warning(L, WORD, a)))

		STEP(getstack, (A, INT(lua_getstack(L, a, &ar))))
		STEP(getinfo, (a = lua_getinfo(L, WORD, &ar), INT(a)))
		STEP(info, push_info(L, &ar))
		STEP(getlocal, (A, TEXT(lua_getlocal(L, &ar, a))))
		STEP(setlocal, (A, TEXT(lua_setlocal(L, &ar, a))))
		STEP(getparameter, (A, TEXT(lua_getlocal(L, NULL, a))))
		STEP(getupvalue, (AB, TEXT(lua_getupvalue(L, a, b))))
		STEP(setupvalue, (AB, TEXT(lua_setupvalue(L, a, b))))
		STEP(upvalueid, (AB, POINTER(lua_upvalueid(L, a, b))))
		STEP(upvaluejoin, (AB, lua_upvaluejoin(L, a, 1, b, 1)))
		STEP(sethook, (AB, lua_sethook(L, hook, a, b)))
		STEP(gethook, (INT(lua_gethook(L) == hook), INT(lua_gethookmask(L)), INT(lua_gethookcount(L))))
		STEP(renewhook, lua_sethook(L, lua_gethook(L), lua_gethookmask(L), lua_gethookcount(L)))

		STEP(checkinteger, (A, INT(luaL_checkinteger(L, a))))
		STEP(checknumber, (A, lua_pushnumber(L, luaL_checknumber(L, a))))
		STEP(checkstring, (A, TEXT(luaL_checkstring(L, a))))
		STEP(optional, (A, INT(luaL_optinteger(L, a, 5)), lua_pushnumber(L, luaL_optnumber(L, a, 6))))
		STEP(checkoption, (A, INT(luaL_checkoption(L, a, "green", colours))))
		STEP(checkany, luaL_checkany(L, A))
		STEP(checktype, (AB, luaL_checktype(L, a, b)))
		STEP(checkudata, (A, luaL_checkudata(L, a, WORD)))
		STEP(needstack, luaL_checkstack(L, A, "probing"))
		STEP(newmetatable, INT(luaL_newmetatable(L, WORD)))
		STEP(getmetafield, (A, INT(luaL_getmetafield(L, a, WORD))))
		STEP(callmeta, (A, INT(luaL_callmeta(L, a, WORD))))
		STEP(getsubtable, (A, INT(luaL_getsubtable(L, a, WORD))))
		STEP(display, luaL_tolstring(L, A, NULL))
		STEP(length, (A, INT(luaL_len(L, a))))
		STEP(ref, (A, INT(luaL_ref(L, a))))
		STEP(unref, (AB, luaL_unref(L, a, b)))
		STEP(where, luaL_where(L, A))
		STEP(traceback, (AB, luaL_traceback(L, lua_tothread(L, a), "here", b)))
		STEP(fail, luaL_error(L, "failed %s", WORD))
		STEP(gsub, luaL_gsub(L, lua_tostring(L, 1), lua_tostring(L, 2), lua_tostring(L, 3)))
		STEP(fileresult, (AB, errno = b, luaL_fileresult(L, a, "name")))
		STEP(execresult, (A, errno = 0, luaL_execresult(L, a)))
		STEP(format, lua_pushfstring(L, "%s %s %d %I %f %f %c %U%U%U%U %% %p", "a", NULL, -1, LUA_MININTEGER, 1.0, 0.1, 'x',
		                             0x41L, 0xE9L, 0x20ACL, 0x1F600L, (void *)0x10))
		STEP(printf, printf("%s\n", WORD))
		STEP(setenv, (step = WORD, setenv(step, WORD, 1)))
		STEP(exit, exit(A))
		luaL_error(L, "unknown step '%s'", step);
	}
	return lua_gettop(home);
}

// join(n, ...) repeats its arguments through each way of adding to a luaL_Buffer.
static int join(lua_State *L) {
	int top = lua_gettop(L);
	luaL_Buffer B;
	luaL_buffinit(L, &B);
	for (lua_Integer n = luaL_checkinteger(L, 1); n > 0; n--) {
		for (int i = 2; i <= top; i++) {
			lua_pushvalue(L, i);
			luaL_addvalue(&B);
			luaL_addchar(&B, ',');
		}
		memcpy(luaL_prepbuffsize(&B, 2), "<>", 2);
		luaL_addsize(&B, 2);
		luaL_addstring(&B, "!?");
		luaL_buffsub(&B, 1);
	}
	luaL_pushresult(&B);
	lua_pushinteger(L, lua_gettop(L) - top);
	return 2;
}

// copy(s) makes a string again from its bytes.
static int copy(lua_State *L) {
	size_t length;
	const char *text = luaL_checklstring(L, 1, &length);
	const char *made = lua_pushlstring(L, text, length);
	luaL_argcheck(L, made[length] == 0, 1, "no final zero");
	return 1;
}

// stays(f) checks that bytes do not move or change while f runs.
static int stays(lua_State *L) {
	const char *text = lua_pushfstring(L, "text %d", 1);
	char *bytes = strcpy(lua_newuserdatauv(L, 100, 1), text);
	lua_pushvalue(L, 1);
	lua_call(L, 0, 0);
	lua_pushboolean(L, text == lua_tostring(L, 2) && bytes == lua_touserdata(L, 3) && strcmp(text, "text 1") == 0 &&
	                       strcmp(bytes, text) == 0 && (size_t)bytes % 8 == 0);
	return 1;
}

// promised(n, f) asks for n slots, calls f, and then fills them.
static int promised(lua_State *L) {
	int n = luaL_checkinteger(L, 1);
	luaL_checkstack(L, n, NULL);
	lua_call(L, 0, 0);
	for (int i = 0; i < n; i++)
		lua_pushinteger(L, i);
	return 1;
}

static int allocates(lua_State *L) {
	void *data;
	lua_Alloc allocate = lua_getallocf(L, &data);
	char *block = allocate(data, strcpy(allocate(data, NULL, 0, 8), "kept"), 8, 4096);
	lua_pushstring(L, block);
	lua_pushboolean(L, allocate(data, block, 4096, 0) == NULL);
	return 2;
}

static int same_os_thread(lua_State *L) {
	static pthread_t first;
	static int seen;
	if (!seen++)
		first = pthread_self();
	lua_pushboolean(L, pthread_equal(first, pthread_self()));
	return 1;
}

// elsewhere(code) runs code in a new state, and returns its status and result.
static int elsewhere(lua_State *L) {
	lua_State *other = luaL_newstate();
	luaL_requiref(other, "math", luaopen_math, 1);
	luaL_openlibs(other);
	lua_register(other, "run", run);
	lua_pushinteger(L, luaL_dostring(other, luaL_checkstring(L, 1)));
	lua_pushstring(L, lua_tostring(other, -1));
	lua_close(other);
	return 2;
}

static int unprotected(lua_State *L) { return luaL_error(luaL_newstate(), "nobody catches this"); }

static luaL_Stream *check_stream(lua_State *L) { return luaL_checkudata(L, 1, LUA_FILEHANDLE); }

static int is_open(lua_State *L) {
	lua_pushboolean(L, check_stream(L)->closef != NULL);
	return 1;
}

static int put(lua_State *L) { return luaL_fileresult(L, fputs(luaL_checkstring(L, 2), check_stream(L)->f) >= 0, NULL); }

static int get(lua_State *L) {
	lua_pushfstring(L, "%c", getc(check_stream(L)->f));
	return 1;
}

static int close_stream(lua_State *L) {
	luaL_Stream *stream = check_stream(L);
	lua_CFunction close = stream->closef;
	stream->closef = NULL;
	return close(L);
}

static int close_own(lua_State *L) {
	printf("closed by C\n");
	return luaL_fileresult(L, fclose(check_stream(L)->f) == 0, NULL);
}

static int open_own(lua_State *L) {
	luaL_Stream *stream = lua_newuserdatauv(L, sizeof *stream, 0);
	*stream = (luaL_Stream){fopen(luaL_checkstring(L, 1), luaL_checkstring(L, 2)), close_own};
	luaL_setmetatable(L, LUA_FILEHANDLE);
	return 1;
}

// ring_in(microseconds) has a signal handler set a hook, as the lua command does for Ctrl-C.
static lua_State *ringing;

static void stop_ringing(lua_State *L, lua_Debug *ar) {
	lua_sethook(L, NULL, 0, 0);
	lua_pushboolean(L, 1);
	lua_setglobal(L, "rung");
}

static void ring(int signal) { lua_sethook(ringing, stop_ringing, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1); }

static int ring_in(lua_State *L) {
	ringing = L;
	sigaction(SIGALRM, &(struct sigaction){.sa_handler = ring}, NULL);
	if (luaL_checkinteger(L, 1) == 0)
		raise(SIGALRM);
	else
		setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = lua_tointeger(L, 1)}, NULL);
	return 0;
}

int luaopen_probe(lua_State *L) {
	static const luaL_Reg functions[] = {
		{"run", run}, {"join", join}, {"copy", copy}, {"stays", stays}, {"promised", promised}, {"allocates", allocates},
		{"same_os_thread", same_os_thread}, {"elsewhere", elsewhere}, {"unprotected", unprotected},
		{"is_open", is_open}, {"put", put}, {"get", get}, {"close", close_stream}, {"open", open_own},
		{"ring_in", ring_in}, {"placeholder", NULL}, {NULL, NULL},
	};
	luaL_newlib(L, functions);
	return 1;
}

int luaopen_probe_inner(lua_State *L) {
	lua_pushfstring(L, "inner %s", lua_tostring(L, 1));
	return 1;
}
