"""Writes the files of this folder with SciPy, NumPy and hdf5storage. Each holds the same short run."""
import h5py
import hdf5storage
import numpy as np
from scipy.io import savemat
from scipy.sparse import eye

t = np.arange(6) / 4
x = 1.5 - t
u = np.array([200, 200, 7, 7, 7, 0], np.uint8)
column = lambda v: np.reshape(v, (-1, 1))


def records(names, rows):
    return np.array([[tuple(row) for row in rows]], [(name, object) for name in names])


def cell(*values):
    result = np.empty((1, len(values)), object)
    result[0, :] = values
    return result


nested = {
    "out": {
        "time": column(t),
        "signals": records(["values", "label"], [(column(x), "level"), (u.reshape(1, 1, -1), "valve")]),
    },
    "parts": cell(column(t), {"x": column(x)}, column(u)),
    "spectrum": column(x) * 1j,
    "nothing": np.zeros((0, 0)),
}
savemat("simulink.mat", {**nested, "links": eye(3).tocsc()})
hdf5storage.savemat("simulink-7.3.mat", nested, store_python_metadata=False, truncate_existing=True)

# The input has a raster of its own, at twice the rate.
fast = np.arange(11) / 8
savemat("dspace.mat", {"run": {
    "X": records(["Name", "Data"], [("slow", t), ("fast", fast)]),
    "Y": records(["Name", "XIndex", "Data"], [("level", 1, x), ("valve", 2, np.repeat(u, 2)[:11])]),
}}, do_compression=True)

savemat("version-4.mat", {"t": t, "x1": x.astype("f4"), "u1": u, "note": "rig 4"}, format="4")

# The third sample is written twice, as at an event, and the level is stored as its opposite.
twice = [0, 1, 2, 2, 3, 4, 5]
names = ["time", "tank.level", "der(tank.level)", "valve[1,2]", "area"]
for name, layout in (("dymola.mat", "binTrans"), ("modelica-normal.mat", "binNormal")):
    turn = np.transpose if layout == "binTrans" else np.asarray
    letters = turn(np.array([list(n.ljust(16)) for n in names]))
    savemat(name, {
        "Aclass": np.array(["Atrajectory", "1.1", " ", layout]),
        "name": np.array(["".join(row) for row in letters]),
        "dataInfo": turn(np.array([[0, 1, 0, -1], [2, -2, 0, -1], [2, 3, 0, -1], [2, 4, 0, -1], [1, 2, 0, 0]], "i4")),
        "data_1": turn(np.array([[0, 3], [1.25, 3]], "f4")),
        "data_2": turn(np.c_[t[twice], -x[twice], -np.ones(7), [200, 200, 200, 7, 7, 7, 0]].astype("f4")),
    }, format="4")

table = np.c_[t, x, u]
np.save("rows.npy", table)
np.save("fortran.npy", np.asfortranarray(table.astype(">f4")))
stamps = np.datetime64("2024-03-25T09:46:40") + (1000 * t).astype("m8[ms]")
np.save("records.npy", np.rec.fromarrays([stamps, ["ok"] * 6, x, u], names="time,note,x1,u1"))
np.savez_compressed("named.npz", t=t, x=x, u=u, settings=np.array({"gain": 3}))

with h5py.File("plain.h5", "w") as file:
    for name, values in (("t", t), ("x1", x), ("u1", u)):
        file.create_dataset("rig/" + name, data=values, chunks=(4,), compression="gzip", shuffle=True)
    file["elsewhere"] = h5py.ExternalLink("other.h5", "/")
