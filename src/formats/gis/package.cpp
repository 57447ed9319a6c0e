#include "formats/gis/package.hpp"

#ifdef GWIO_HAS_SQLITE

#include "model/units.hpp"
#include "ops/mesh/box.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <bit>
#include <set>

namespace gwio::gis {
namespace {

// The tables that the standard asks for. It also fixes the first three systems.
constexpr const char* catalogue = R"sql(
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
  organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL,
  description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES
  ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
  ('WGS 84', 4326, 'EPSG', 4326,
   'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
   'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
  identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
  srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
  column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
  srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
  definition TEXT NOT NULL, scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name));
)sql";

// They keep the spatial index true when a GIS edits the layer, which brings the functions with it.
std::string index_triggers(const std::string& layer) {
  const std::string index = "rtree_" + layer + "_geom";
  const std::string has_shape = "(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))";
  const std::string is_empty = "(NEW.geom IS NULL OR ST_IsEmpty(NEW.geom))";
  const std::string enter = "INSERT OR REPLACE INTO " + index +
                            " VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), "
                            "ST_MinY(NEW.geom), ST_MaxY(NEW.geom));";
  const std::string forget = "DELETE FROM " + index + " WHERE id = OLD.fid;";
  const auto trigger = [&](const char* name, const char* event, const std::string& when,
                           const std::string& action) {
    return fmt::format("CREATE TRIGGER {}_{} AFTER {} ON {} WHEN {} BEGIN {} END;", index, name,
                       event, layer, when, action);
  };
  return trigger("insert", "INSERT", has_shape, enter) +
         trigger("update1", "UPDATE OF geom", "OLD.fid = NEW.fid AND " + has_shape, enter) +
         trigger("update2", "UPDATE OF geom", "OLD.fid = NEW.fid AND " + is_empty, forget) +
         trigger("update3", "UPDATE", "OLD.fid != NEW.fid AND " + has_shape, forget + enter) +
         trigger("update4", "UPDATE", "OLD.fid != NEW.fid AND " + is_empty,
                 "DELETE FROM " + index + " WHERE id IN (OLD.fid, NEW.fid);") +
         trigger("delete", "DELETE", "OLD.geom NOT NULL", forget);
}

// It lives in memory, so that the file appears whole or not at all, like any other output.
class Database {
 public:
  Database() {
    sqlite3* opened = nullptr;
    const int status = sqlite3_open(":memory:", &opened);
    handle_.reset(opened);
    require(status);
  }

  sqlite3* get() const { return handle_.get(); }
  void run(const std::string& sql) const {
    require(sqlite3_exec(get(), sql.c_str(), nullptr, nullptr, nullptr));
  }

  void require(int status) const {
    if (status == SQLITE_NOMEM) throw std::bad_alloc();
    if (status != SQLITE_OK && status != SQLITE_DONE)
      throw UnsupportedError(std::string("SQLite cannot hold the model: ") + sqlite3_errmsg(get()));
  }

  void write_to(text::Output& out) const {
    sqlite3_int64 size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> bytes(
        sqlite3_serialize(get(), "main", &size, 0), sqlite3_free);
    if (!bytes) throw UnsupportedError("the GeoPackage is too large to be made in memory");
    out.bulk({reinterpret_cast<const char*>(bytes.get()), static_cast<std::size_t>(size)});
  }

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
};

// Values are bound, and never spelt into SQL. Text and bytes must last until `run`.
class Insertion {
 public:
  Insertion(const Database& database, const std::string& table, std::size_t columns)
      : database_(database) {
    std::string sql = "INSERT INTO " + table + " VALUES (?";
    for (std::size_t c = 1; c < columns; ++c) sql += ",?";
    sqlite3_stmt* prepared = nullptr;
    database.require(
        sqlite3_prepare_v2(database.get(), (sql + ")").c_str(), -1, &prepared, nullptr));
    statement_.reset(prepared);
  }

  Insertion& operator<<(Id value) {
    return bound(sqlite3_bind_int64(statement_.get(), ++next_, value));
  }
  /// SQLite stores NaN as NULL.
  Insertion& operator<<(double value) {
    return bound(sqlite3_bind_double(statement_.get(), ++next_, value));
  }
  Insertion& operator<<(std::string_view words) {
    return bound(sqlite3_bind_text64(statement_.get(), ++next_, words.data(), words.size(), nullptr,
                                     SQLITE_UTF8));
  }
  Insertion& operator<<(const text::Buffer& bytes) {
    return bound(
        sqlite3_bind_blob64(statement_.get(), ++next_, bytes.view().data(), bytes.size(), nullptr));
  }

  void run() {
    database_.require(sqlite3_step(statement_.get()));
    sqlite3_reset(statement_.get());
    next_ = 0;
  }

 private:
  Insertion& bound(int status) {
    database_.require(status);
    return *this;
  }

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_{nullptr, sqlite3_finalize};
  int next_ = 0;
};

void encode(text::Buffer& out, const Geometry& geometry, std::int32_t system) {
  constexpr char byte_order = std::endian::native == std::endian::little ? 1 : 0;
  const bool is_polygon = geometry.shape == Shape::polygon;
  out.clear();
  (out << "GP" << '\0' << byte_order).raw(system);
  (out << byte_order).raw(geometry.shape);
  if (is_polygon) out.raw(std::uint32_t{1});
  if (geometry.shape != Shape::point)
    out.raw(static_cast<std::uint32_t>(geometry.spots.size() + (is_polygon ? 1 : 0)));
  for (const ops::Spot& spot : geometry.spots) out.raw(spot);
  if (is_polygon) out.raw(geometry.spots.front());
}

// Returns a description that gives the units. SQL takes names that differ in case for the same.
std::string create_table(const Database& database, const Layer& layer, const char* shape) {
  constexpr std::array types{"DOUBLE", "INTEGER", "TEXT"};
  std::string sql =
      fmt::format("CREATE TABLE {} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {}",
                  layer.name, shape);
  std::set<std::string> taken{"fid", "geom"};
  std::string units;
  for (const Column& column : layer.attributes.columns) {
    const std::string plain = column.name.empty()
                                  ? "field"
                                  : text::replace_unsafe(text::repair_utf8(column.name), "", ' ');
    std::string name = plain;
    for (int use = 2; !taken.insert(text::to_lower(name)).second; ++use)
      name = text::concat(plain, " (", use, ')');
    sql += ", \"";
    for (const char c : name) sql.append(c == '"' ? 2 : 1, c);
    sql += text::concat("\" ", types.at(column.cells.index()));
    if (has_dimension(column.unit))
      units += text::concat(units.empty() ? "" : "; ", name, " [", column.unit.symbol(), ']');
  }
  database.run(sql + ")");
  return units;
}

void add_layer(const Database& database, const Layer& layer, std::int32_t system,
               const text::Monitor& monitor) {
  const Table& table = layer.attributes;
  std::size_t row = 0;
  while (row < table.row_count() && !layer.geometry(table, row)) ++row;
  if (row == table.row_count()) return;
  constexpr std::array shapes{"GEOMETRY", "POINT", "LINESTRING", "POLYGON"};
  const char* shape = shapes.at(static_cast<std::size_t>(layer.shape));
  const std::string units = create_table(database, layer, shape);
  const std::string index = "rtree_" + layer.name + "_geom";
  database.run("CREATE VIRTUAL TABLE \"" + index + "\" USING rtree(id, minx, maxx, miny, maxy)");
  Insertion feature(database, layer.name, 2 + table.columns.size());
  Insertion entry(database, index, 5);
  ops::Box whole;
  text::Buffer bytes;
  for (Id id = 0; row < table.row_count(); ++row) {
    constexpr std::size_t rows_per_report = 1 << 14;
    if (row % rows_per_report == 0)
      monitor.progress("writing",
                       static_cast<double>(row) / static_cast<double>(table.row_count()));
    const std::optional<Geometry> geometry = layer.geometry(table, row);
    if (!geometry) continue;
    ops::Box box;
    for (const ops::Spot& spot : geometry->spots) {
      if (!std::isfinite(spot[0] + spot[1]))
        throw ModelError("a position in the layer " + layer.name + " is not finite");
      box.add({spot[0], spot[1], 0});
      whole.add({spot[0], spot[1], 0});
    }
    encode(bytes, *geometry, system);
    feature << ++id << bytes;
    for (const Column& column : table.columns)
      std::visit([&](const auto& cells) { feature << cells[row]; }, column.cells);
    feature.run();
    (entry << id << box.least[0] << box.most[0] << box.least[1] << box.most[1]).run();
  }
  // A fixed date keeps the bytes the same from one run to the next.
  (Insertion(database, "gpkg_contents", 10)
   << layer.name << "features" << layer.name << units << "2000-01-01T00:00:00.000Z"
   << whole.least[0] << whole.least[1] << whole.most[0] << whole.most[1] << Id{system})
      .run();
  (Insertion(database, "gpkg_geometry_columns", 6)
   << layer.name << "geom" << shape << Id{system} << Id{0} << Id{0})
      .run();
  (Insertion(database, "gpkg_extensions", 5) << layer.name << "geom"
                                             << "gpkg_rtree_index"
                                             << "http://www.geopackage.org/spec120/#extension_rtree"
                                             << "write-only")
      .run();
  database.run(index_triggers(layer.name));
}

}  // namespace

void write_package(text::Output& out, const std::vector<Layer>& layers, std::optional<int> epsg,
                   const text::Monitor& monitor) {
  const Database database;
  database.run(catalogue);
  // gwio has no register of systems. A GIS looks the code up in its own.
  if (epsg) {
    database.run(
        fmt::format("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ('EPSG:{0}', {0}, 'EPSG', "
                    "{0}, 'undefined', NULL)",
                    *epsg));
  }
  for (const Layer& layer : layers) add_layer(database, layer, epsg.value_or(-1), monitor);
  database.run("COMMIT");
  database.write_to(out);
}

}  // namespace gwio::gis

#else

void gwio::gis::write_package(text::Output& /*out*/, const std::vector<Layer>& /*layers*/,
                              std::optional<int> /*epsg*/, const text::Monitor& /*monitor*/) {
  throw UnsupportedError("this gwio was built without SQLite, which a GeoPackage needs");
}

#endif
